; The Windows installer. build.py gives VERSION, FOLDER (the frozen build), ICON and OUT.
Unicode true
ManifestDPIAware true
ManifestSupportedOS all ; or Windows would not tell its true version
RequestExecutionLevel admin
SetCompressor /SOLID lzma

!include FileFunc.nsh
!include LogicLib.nsh
!include MUI2.nsh
!include WinVer.nsh
!include x64.nsh

!define LISTING "Software\Microsoft\Windows\CurrentVersion\Uninstall\sifdesk"
!define WINDOW "$INSTDIR\sifdesk-window.exe"

Name "sifdesk ${VERSION}"
OutFile "${OUT}"
InstallDir "$PROGRAMFILES64\sifdesk"

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "$(RecordsStay)"
; The last page does not offer to start sifdesk: it would run as the administrator, and keep the
; records in the administrator's folder.
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English
!insertmacro MUI_LANGUAGE French

LangString RecordsStay ${LANG_ENGLISH} "sifdesk will be removed. Its records and backups stay."
LangString RecordsStay ${LANG_FRENCH} "sifdesk sera supprimé. Ses données et ses sauvegardes sont conservées."
LangString CloseFirst ${LANG_ENGLISH} "sifdesk is open. Close it for every user, then try again."
LangString CloseFirst ${LANG_FRENCH} "sifdesk est ouvert. Fermez-le pour tous les utilisateurs, puis réessayez."
LangString Needs64 ${LANG_ENGLISH} "sifdesk needs 64-bit Windows."
LangString Needs64 ${LANG_FRENCH} "sifdesk nécessite Windows 64 bits."
LangString NeedsNewer ${LANG_ENGLISH} "sifdesk needs Windows 10 version 1903 or later. Update Windows, then try again."
LangString NeedsNewer ${LANG_FRENCH} "sifdesk nécessite Windows 10 version 1903 ou ultérieure. Mettez Windows à jour, puis réessayez."
LangString Bundle ${LANG_ENGLISH} "sifdesk bundle"
LangString Bundle ${LANG_FRENCH} "Paquet sifdesk"

; Windows lets nobody write to a program that is running.
!macro WaitUntilClosed PROGRAM
  ${DoWhile} ${FileExists} "${PROGRAM}"
    ClearErrors
    FileOpen $0 "${PROGRAM}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    ${IfNot} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "$(CloseFirst)" /SD IDCANCEL IDRETRY`
      Abort "$(CloseFirst)"
    ${EndIf}
  ${Loop}
!macroend

; Only what the installer put there, in case somebody keeps a file of their own beside it.
!macro RemoveProgram
  SetShellVarContext all
  SetRegView 64
  !insertmacro WaitUntilClosed "${WINDOW}"
  !insertmacro WaitUntilClosed "$INSTDIR\sifdesk.exe"
  ${If} ${FileExists} "${WINDOW}"
    RMDir /r "$INSTDIR\_internal"
  ${EndIf}
  Delete "${WINDOW}"
  Delete "$INSTDIR\sifdesk.exe"
  Delete "$INSTDIR\LICENCES.txt"
!macroend

Function .onInit
  ${IfNot} ${RunningX64}
    MessageBox MB_ICONSTOP "$(Needs64)" /SD IDOK
    Abort
  ${EndIf}
  ${IfNot} ${AtLeastBuild} 18362 ; Windows 10 1903, the oldest on which Qt starts
    MessageBox MB_ICONSTOP "$(NeedsNewer)" /SD IDOK
    Abort
  ${EndIf}
FunctionEnd

Section
  !insertmacro RemoveProgram ; an earlier release's files must not mix with these
  SetOutPath "$INSTDIR"
  File /r "${FOLDER}\*"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  StrCpy $OUTDIR "%USERPROFILE%" ; where the shortcut starts, and so where saving is first offered
  CreateShortcut "$SMPROGRAMS\sifdesk.lnk" "${WINDOW}"

  WriteRegStr HKLM "Software\Classes\.sifbundle" "" "sifdesk.bundle"
  WriteRegStr HKLM "Software\Classes\sifdesk.bundle" "" "$(Bundle)"
  WriteRegStr HKLM "Software\Classes\sifdesk.bundle\DefaultIcon" "" "${WINDOW},0"
  WriteRegStr HKLM "Software\Classes\sifdesk.bundle\shell\open\command" "" '"${WINDOW}" open "%1"'
  ${RefreshShellIcons}

  WriteRegStr HKLM "${LISTING}" DisplayName "sifdesk"
  WriteRegStr HKLM "${LISTING}" DisplayVersion "${VERSION}"
  WriteRegStr HKLM "${LISTING}" DisplayIcon "${WINDOW},0"
  WriteRegStr HKLM "${LISTING}" InstallLocation "$INSTDIR"
  WriteRegStr HKLM "${LISTING}" UninstallString '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKLM "${LISTING}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKLM "${LISTING}" NoModify 1
  WriteRegDWORD HKLM "${LISTING}" NoRepair 1
SectionEnd

Section Uninstall
  !insertmacro RemoveProgram
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\sifdesk.lnk"
  DeleteRegKey HKLM "Software\Classes\.sifbundle"
  DeleteRegKey HKLM "Software\Classes\sifdesk.bundle"
  DeleteRegKey HKLM "${LISTING}"
  ${RefreshShellIcons}
SectionEnd
