; package.py defines VERSION, STAGE, ICON, OUTPUT, KILOBYTES and REMOVAL, a file with a macro that deletes what is staged.
Target amd64-unicode
ManifestDPIAware true
ManifestSupportedOS Win10
SetCompressor /SOLID lzma
Name Wavematch
OutFile "${OUTPUT}"
BrandingText "Wavematch ${VERSION}"
VIProductVersion "${VERSION}.0"
VIAddVersionKey FileDescription "Wavematch installer"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright "Wavematch developers"

!define ENTRY_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\Wavematch"
; The plug-ins find the editor by this.
!define PATH_KEY "Software\Microsoft\Windows\CurrentVersion\App Paths\wavematch.exe"

; A user who is no administrator installs it for themselves alone.
!define MULTIUSER_EXECUTIONLEVEL Highest
!define MULTIUSER_MUI
!define MULTIUSER_INSTALLMODE_COMMANDLINE
!define MULTIUSER_USE_PROGRAMFILES64
!define MULTIUSER_INSTALLMODE_INSTDIR Wavematch
!define MULTIUSER_INSTALLMODE_INSTDIR_REGISTRY_KEY "${ENTRY_KEY}"
!define MULTIUSER_INSTALLMODE_INSTDIR_REGISTRY_VALUENAME InstallLocation
!define MULTIUSER_INSTALLMODE_DEFAULT_REGISTRY_KEY "${ENTRY_KEY}"
!define MULTIUSER_INSTALLMODE_DEFAULT_REGISTRY_VALUENAME InstallLocation
!include MultiUser.nsh
!include MUI2.nsh
!include FileFunc.nsh
!include WinVer.nsh
!include "${REMOVAL}"

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_COMPONENTSPAGE_SMALLDESC
!define MUI_LICENSEPAGE_BUTTON "&Next >"
!define MUI_LICENSEPAGE_TEXT_BOTTOM "Wavematch is free software. The folder $\"licences$\" will hold its source, and the licences of its libraries."
!insertmacro MUI_PAGE_LICENSE "${STAGE}/share/doc/wavematch/LICENSE"
!insertmacro MULTIUSER_PAGE_INSTALLMODE
!insertmacro MUI_PAGE_COMPONENTS
!define MUI_PAGE_CUSTOMFUNCTION_LEAVE TakeOwnFolder
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; The folder under which hosts look for CLAP and VST3.
Var Plugins
!macro FindPluginFolder
  ${If} $MultiUser.InstallMode == AllUsers
    StrCpy $Plugins $COMMONFILES64
  ${Else}
    StrCpy $Plugins "$LOCALAPPDATA\Programs\Common"
  ${EndIf}
!macroend

; A program that runs, or a plug-in that a DAW has loaded, can be neither replaced nor deleted.
!macro AwaitClosing FILE
  ${DoWhile} ${FileExists} "${FILE}"
    ClearErrors
    FileOpen $0 "${FILE}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    ${IfNot} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "${FILE} is in use. Close Wavematch and any DAW, and try again." /SD IDCANCEL IDRETRY`
      Abort
    ${EndIf}
  ${Loop}
!macroend

!macro AwaitClosingOfAll
  !insertmacro FindPluginFolder
  !insertmacro AwaitClosing "$INSTDIR\wavematch.exe"
  !insertmacro AwaitClosing "$INSTDIR\wavematch-cli.exe"
  !insertmacro AwaitClosing "$Plugins\CLAP\Wavematch.clap"
  !insertmacro AwaitClosing "$Plugins\VST3\Wavematch.vst3\Contents\x86_64-win\Wavematch.vst3"
!macroend

!macro Associate EXTENSION KIND DESCRIPTION
  WriteRegStr SHCTX "Software\Classes\${EXTENSION}" "" "${KIND}"
  WriteRegStr SHCTX "Software\Classes\${KIND}" "" "${DESCRIPTION}"
  WriteRegStr SHCTX "Software\Classes\${KIND}\DefaultIcon" "" "$INSTDIR\wavematch.exe,0"
  WriteRegStr SHCTX "Software\Classes\${KIND}\shell\open\command" "" '"$INSTDIR\wavematch.exe" "%1"'
!macroend

!macro Dissociate EXTENSION KIND
  DeleteRegKey SHCTX "Software\Classes\${EXTENSION}"
  DeleteRegKey SHCTX "Software\Classes\${KIND}"
!macroend

!macro TellShellOfAssociations
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

Function .onInit
  ${IfNot} ${AtLeastWin10}
    MessageBox MB_OK|MB_ICONSTOP "Wavematch needs Windows 10 or later." /SD IDOK
    Abort
  ${EndIf}
  ; A folder that /D names would be lost.
  StrCpy $R9 $INSTDIR
  !insertmacro MULTIUSER_INIT
  ${If} $R9 != ""
    StrCpy $INSTDIR $R9
  ${EndIf}
FunctionEnd

; The files must not land loose among the user's own.
Function TakeOwnFolder
  ${GetFileName} $INSTDIR $0
  ${If} $0 != Wavematch
  ${AndIfNot} ${FileExists} "$INSTDIR\wavematch.exe"
    StrCpy $INSTDIR "$INSTDIR\Wavematch"
  ${EndIf}
FunctionEnd

Function un.onInit
  StrCpy $R9 $INSTDIR
  !insertmacro MULTIUSER_UNINIT
  StrCpy $INSTDIR $R9
  ; It may be installed both for all users and for this one.
  ReadRegStr $0 HKCU "${ENTRY_KEY}" InstallLocation
  ${If} $0 == $INSTDIR
    Call un.MultiUser.InstallMode.CurrentUser
  ${ElseIf} $MultiUser.Privileges == Admin
    Call un.MultiUser.InstallMode.AllUsers
  ${Else}
    MessageBox MB_OK|MB_ICONSTOP "Wavematch is installed for all users, so only an administrator can remove it." /SD IDOK
    Abort
  ${EndIf}
  StrCpy $INSTDIR $R9
FunctionEnd

Section "Editor and commands" Editor
  SectionIn RO
  !insertmacro AwaitClosingOfAll
  ReadRegStr $1 SHCTX "${ENTRY_KEY}" InstallLocation
  ${If} $1 != ""
  ${AndIf} ${FileExists} "$1\uninstall.exe"
    ExecWait '"$1\uninstall.exe" /S /KeepSettings _?=$1'
    Delete "$1\uninstall.exe"
    RMDir $1
  ${EndIf}

  SetOutPath $INSTDIR
  File /r /x plug-ins "${STAGE}/*"
  WriteUninstaller uninstall.exe
  CreateShortcut "$SMPROGRAMS\Wavematch.lnk" "$INSTDIR\wavematch.exe"
  !insertmacro Associate .wavematch Wavematch.Project "Wavematch project"
  !insertmacro Associate .wavematch-instrument Wavematch.Instrument "Wavematch instrument"
  !insertmacro TellShellOfAssociations
  WriteRegStr SHCTX "${PATH_KEY}" "" "$INSTDIR\wavematch.exe"
  WriteRegStr SHCTX "${ENTRY_KEY}" DisplayName Wavematch
  WriteRegStr SHCTX "${ENTRY_KEY}" DisplayVersion "${VERSION}"
  WriteRegStr SHCTX "${ENTRY_KEY}" DisplayIcon "$INSTDIR\wavematch.exe"
  WriteRegStr SHCTX "${ENTRY_KEY}" Publisher "Wavematch developers"
  WriteRegStr SHCTX "${ENTRY_KEY}" InstallLocation $INSTDIR
  WriteRegStr SHCTX "${ENTRY_KEY}" UninstallString '"$INSTDIR\uninstall.exe"'
  WriteRegStr SHCTX "${ENTRY_KEY}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD SHCTX "${ENTRY_KEY}" EstimatedSize ${KILOBYTES}
  WriteRegDWORD SHCTX "${ENTRY_KEY}" NoModify 1
  WriteRegDWORD SHCTX "${ENTRY_KEY}" NoRepair 1
SectionEnd

Section "CLAP plug-in" Clap
  SetOutPath "$Plugins\CLAP"
  File "${STAGE}/plug-ins/Wavematch.clap"
SectionEnd

Section "VST3 plug-in" Vst3
  SetOutPath "$Plugins\VST3"
  File /r "${STAGE}/plug-ins/Wavematch.vst3"
SectionEnd

!insertmacro MUI_FUNCTION_DESCRIPTION_BEGIN
  !insertmacro MUI_DESCRIPTION_TEXT ${Editor} "The editor, wavematch-cli, the manual and the examples."
  !insertmacro MUI_DESCRIPTION_TEXT ${Clap} "Plays your sounds in a DAW that takes CLAP."
  !insertmacro MUI_DESCRIPTION_TEXT ${Vst3} "Plays your sounds in a DAW that takes VST3."
!insertmacro MUI_FUNCTION_DESCRIPTION_END

; Only what was installed goes. The user's own files stay, and so does unsaved work.
Section Uninstall
  !insertmacro AwaitClosingOfAll
  !insertmacro RemoveFiles
  Delete "$INSTDIR\uninstall.exe"
  RMDir $INSTDIR
  Delete "$Plugins\CLAP\Wavematch.clap"
  Delete "$Plugins\VST3\Wavematch.vst3\Contents\x86_64-win\Wavematch.vst3"
  RMDir "$Plugins\VST3\Wavematch.vst3\Contents\x86_64-win"
  RMDir "$Plugins\VST3\Wavematch.vst3\Contents"
  RMDir "$Plugins\VST3\Wavematch.vst3"
  RMDir "$Plugins\VST3"
  RMDir "$Plugins\CLAP"
  Delete "$SMPROGRAMS\Wavematch.lnk"
  !insertmacro Dissociate .wavematch Wavematch.Project
  !insertmacro Dissociate .wavematch-instrument Wavematch.Instrument
  !insertmacro TellShellOfAssociations
  DeleteRegKey SHCTX "${PATH_KEY}"
  DeleteRegKey SHCTX "${ENTRY_KEY}"

  ClearErrors
  ${GetOptions} $CMDLINE /KeepSettings $0
  ${If} ${Errors}
    DeleteRegKey HKCU "Software\wavematch"
    SetShellVarContext current
    RMDir "$LOCALAPPDATA\wavematch\wavematch\recovery"
    RMDir "$LOCALAPPDATA\wavematch\wavematch"
    RMDir "$LOCALAPPDATA\wavematch"
  ${EndIf}
SectionEnd
