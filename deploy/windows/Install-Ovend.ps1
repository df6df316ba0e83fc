#Requires -RunAsAdministrator
<#
.SYNOPSIS
Installs ovend as a Windows service, or upgrades it. Settings and data are kept.

.DESCRIPTION
The service runs under an account of its own, starts with Windows, and restarts after a failure.
Its settings are %ProgramData%\NAME\settings.json; its database and logs are in the folder data beside them.

.EXAMPLE
.\Install-Ovend.ps1 -Executable artifacts\win-x64\ovend.exe -Settings appsettings.json

.EXAMPLE
.\Install-Ovend.ps1 -Executable artifacts\win-x64\ovend.exe -Settings cell-b.json -Name ovend-cell-b
#>
param(
  [Parameter(Mandatory)] [string] $Executable,
  # Replaces the service's settings. The first installation needs it.
  [string] $Settings,
  [ValidatePattern('^[A-Za-z0-9-]+$')] [string] $Name = 'ovend'
)

$ErrorActionPreference = 'Stop'

function Invoke-Checked([string] $Program, [string[]] $Arguments) {
  $output = & $Program @Arguments
  if ($LASTEXITCODE -ne 0) { throw "$Program $Arguments failed: $output" }
}

$program = Join-Path $env:ProgramFiles "$Name\ovend.exe"
$folder = Join-Path $env:ProgramData $Name
$config = Join-Path $folder 'settings.json'
$data = Join-Path $folder 'data'
$account = "NT SERVICE\$Name"

if (-not (Test-Path $Executable)) { throw "$Executable does not exist." }
if (-not (Test-Path $(if ($Settings) { $Settings } else { $config }))) { throw 'Give -Settings an existing settings file.' }

if (Get-Service $Name -ErrorAction SilentlyContinue) {
  $running = (Get-CimInstance Win32_Service -Filter "Name = '$Name'").ProcessId
  Stop-Service $Name
  # The process outlasts the service by a moment, and holds its file until then.
  if ($running) { Wait-Process -Id $running -Timeout 60 -ErrorAction SilentlyContinue }
} else {
  New-Service $Name -BinaryPathName "`"$program`" run --config `"$config`"" -StartupType Automatic `
    -Description 'Decides what goes into the burn-in ovens next.' | Out-Null
}

Invoke-Checked sc.exe @('config', $Name, 'obj=', $account)
Invoke-Checked sc.exe @('failure', $Name, 'reset=', '86400', 'actions=', 'restart/5000/restart/5000/restart/30000')
# Also restart after a stop with an error, not only after a crash.
Invoke-Checked sc.exe @('failureflag', $Name, '1')

New-Item (Split-Path $program), $data -ItemType Directory -Force | Out-Null
# By their SIDs, as the names of SYSTEM and Administrators depend on the language. The settings may hold a password.
Invoke-Checked icacls.exe @($folder, '/inheritance:r', '/grant:r', '*S-1-5-18:(OI)(CI)F', '*S-1-5-32-544:(OI)(CI)F', "${account}:(OI)(CI)RX")
Invoke-Checked icacls.exe @($folder, '/setowner', '*S-1-5-32-544')
Invoke-Checked icacls.exe @($data, '/grant:r', "${account}:(OI)(CI)M")

Copy-Item $Executable $program -Force
if ($Settings) { Copy-Item $Settings $config -Force }

Start-Service $Name
Write-Output "$Name is running. Its settings are $config."
