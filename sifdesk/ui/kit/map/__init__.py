"""The map widget: it shows a `sifdesk.maps.scene.Scene`, and reports clicks on it."""
