<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-sifdesk-bundle">
    <comment>sifdesk bundle</comment>
    <comment xml:lang="fr">paquet sifdesk</comment>
    <icon name="sifdesk"/>
    <glob pattern="*.sifbundle"/>
  </mime-type>
</mime-info>
