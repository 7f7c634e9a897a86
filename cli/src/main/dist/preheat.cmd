@echo off
rem Runs Preheat from an unpacked release.
rem   JAVA_HOME          the Java to use, 17 or later; otherwise the one on the PATH
rem   PREHEAT_JAVA_OPTS  more options for it, such as -Xmx16g
setlocal
set "PREHEAT_LIB=%~dp0..\lib"
set "PREHEAT_JAVA=java.exe"
if defined JAVA_HOME set "PREHEAT_JAVA=%JAVA_HOME%\bin\java.exe"
if defined JAVA_HOME (if not exist "%PREHEAT_JAVA%" goto missing) else where /q java.exe || goto missing

rem Java refuses two collectors, so ours gives way to the user's, and to a file of options, which may name one.
setlocal EnableDelayedExpansion
set "GIVEN=. !PREHEAT_JAVA_OPTS! !JAVA_TOOL_OPTIONS! !JDK_JAVA_OPTIONS! !_JAVA_OPTIONS!"
set "CHOSEN=no"
for %%O in (+UseG1GC +UseParallelGC +UseZGC +UseShenandoahGC +UseEpsilonGC " @" -XX:VMOptionsFile -XX:Flags) do (
    if not "!GIVEN:%%~O=!"=="!GIVEN!" set "CHOSEN=yes"
)
endlocal & set "PREHEAT_CHOSEN=%CHOSEN%"
set PREHEAT_COLLECTOR="@%PREHEAT_LIB%\collector.options"
if %PREHEAT_CHOSEN%==yes set "PREHEAT_COLLECTOR="

"%PREHEAT_JAVA%" "@%PREHEAT_LIB%\jvm.options" %PREHEAT_COLLECTOR% %PREHEAT_JAVA_OPTS% -jar "%PREHEAT_LIB%\preheat.jar" %*
exit /b %ERRORLEVEL%

:missing
echo error: Java was not found; install Java 17 or later, or set JAVA_HOME 1>&2
exit /b 1
