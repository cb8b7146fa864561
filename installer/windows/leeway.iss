; Inno Setup 6.3 or later. installer/packages.py defines Version and Bundle.

[Setup]
AppId=leeway.planner
AppName=Leeway
AppVersion={#Version}
AppPublisher=The Leeway developers
; For this user alone, so {autopf} is their own Programs folder and no administrator is asked for.
PrivilegesRequired=lowest
DefaultDirName={autopf}\Leeway
DisableDirPage=yes
DisableProgramGroupPage=yes
ArchitecturesAllowed=x64compatible
ArchitecturesInstallIn64BitMode=x64compatible
MinVersion=10.0.17763
UninstallDisplayIcon={app}\leeway-window.exe
Compression=lzma2
SolidCompression=yes
WizardStyle=modern

[Tasks]
Name: desktopicon; Description: "{cm:CreateDesktopIcon}"

[InstallDelete]
; An earlier release's libraries must not linger among the new ones. The user's files are elsewhere.
Type: filesandordirs; Name: "{app}\_internal"

[Files]
Source: "{#Bundle}\*"; DestDir: "{app}"; Flags: recursesubdirs ignoreversion

[Icons]
Name: "{autoprograms}\Leeway"; Filename: "{app}\leeway-window.exe"
Name: "{autodesktop}\Leeway"; Filename: "{app}\leeway-window.exe"; Tasks: desktopicon

[Run]
Filename: "{app}\leeway-window.exe"; Description: "{cm:LaunchProgram,Leeway}"; Flags: nowait postinstall skipifsilent
