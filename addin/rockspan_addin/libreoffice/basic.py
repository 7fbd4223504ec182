"""The Basic module that gives each function its bare name in Calc."""

from xml.sax.saxutils import escape

from rockspan.cells import FUNCTIONS
from rockspan.cells.declaration import Function

MODULE = "Rockspan"
MARK = "' Written by rockspan addin install, which replaces any edits."
# Under the profile's `user` folder.
FOLDER = "rockspan"
PACKAGE = "rockspan_bridge"
PYTHON_CHECK = "check_python.sh"
MEND = "RockspanMendLinks"

_RUNTIME = f"""{MARK}
Option Explicit
Option Compatible

Global RockspanBridge As Object
Global RockspanWouldCrash As Boolean

Private Function RockspanCall(sName, vValues)
    Dim vFound
    On Error GoTo Failed
    If IsNull(RockspanBridge) Then RockspanConnect
    vFound = RockspanBridge.callFunction(sName, vValues)
    If IsArray(vFound) Then RockspanCall = RockspanGrid(vFound) Else RockspanCall = vFound
    Exit Function
Failed:
    RockspanCall = RockspanFailure()
End Function

Private Sub RockspanConnect()
    Dim oPaths, sPackage, sUrl
    If RockspanWouldCrash Then Exit Sub
    oPaths = CreateUnoService("com.sun.star.util.PathSubstitution")
    sPackage = oPaths.getSubstituteVariableValue("user") & "/{FOLDER}/{PACKAGE}"
    If RockspanEmbedsSystemPython(oPaths) Then RockspanWouldCrash = RockspanCheckFails(sPackage)
    If RockspanWouldCrash Then Exit Sub
    sUrl = "vnd.openoffice.pymodule:" & sPackage & ".service"
    RockspanBridge = CreateUnoService("com.sun.star.loader.Python").activate("", "", sUrl, Nothing)
End Sub

Private Function RockspanEmbedsSystemPython(oPaths)
    Dim sOwn
    sOwn = oPaths.getSubstituteVariableValue("prog") & "/python.bin"
    RockspanEmbedsSystemPython = False
    If GetPathSeparator() <> "/" Or FileExists(sOwn) Then Exit Function
    RockspanEmbedsSystemPython = FileExists("file:///proc/self") And FileExists("file:///bin/bash")
End Function

' Shell gives no exit status, so the script leaves a file.
Private Function RockspanCheckFails(sPackage)
    Dim sScript, sMark
    sScript = Chr(34) & ConvertFromURL(sPackage & "/{PYTHON_CHECK}") & Chr(34)
    sMark = Chr(34) & ConvertFromURL(sPackage & "/wrong-python") & Chr(34)
    Shell("/bin/bash", 0, sScript & " " & sMark, True)
    RockspanCheckFails = FileExists(sPackage & "/wrong-python")
End Function

' Python sends rows of cells; Calc takes an array of two dimensions.
Private Function RockspanGrid(vFound)
    Dim i As Long, j As Long, vRow
    Dim vGrid(UBound(vFound), UBound(vFound(0)))
    For i = 0 To UBound(vFound)
        vRow = vFound(i)
        For j = 0 To UBound(vRow)
            vGrid(i, j) = vRow(j)
        Next j
    Next i
    RockspanGrid = vGrid
End Function

' Basic has no error value of its own, but Calc shows #VALUE! for three dimensions.
Private Function RockspanFailure()
    Dim vCube(0, 0, 0)
    RockspanFailure = vCube
End Function
"""

# It runs for every document that is loaded, so Python is not started unless there is work for it.
_MENDING = rf"""
Sub {MEND}
    Dim sAll, oDocuments, oDocument
    On Error GoTo Failed
    sAll = "/singletons/com.sun.star.frame.theGlobalEventBroadcaster"
    oDocuments = GetDefaultContext().getValueByName(sAll).createEnumeration()
    Do While oDocuments.hasMoreElements()
        oDocument = oDocuments.nextElement()
        If HasUnoInterfaces(oDocument, "com.sun.star.sheet.XSpreadsheetDocument") Then
            RockspanMend(oDocument)
        End If
    Loop
Failed:
End Sub

Private Sub RockspanMend(oDocument)
    Dim vJob(2) As New com.sun.star.beans.NamedValue
    On Error GoTo Failed
    If Not RockspanHasLinks(oDocument) Then Exit Sub
    If IsNull(RockspanBridge) Then RockspanConnect
    vJob(0).Value = oDocument
    vJob(1).Value = ConvertFromURL(oDocument.URL)
    vJob(2).Value = RockspanNames()
    RockspanBridge.execute(vJob)
Failed:
End Sub

Private Function RockspanHasLinks(oDocument)
    Dim oSheet, oSearch
    RockspanHasLinks = True
    If RockspanNamesHaveLinks(oDocument) Then Exit Function
    For Each oSheet In oDocument.Sheets
        oSearch = oSheet.createSearchDescriptor()
        oSearch.SearchRegularExpression = True
        oSearch.SearchString = "(\]!|_xludf\.)(" & RockspanNames() & ")\("
        If Not IsNull(oSheet.findFirst(oSearch)) Then Exit Function
        If RockspanNamesHaveLinks(oSheet) Then Exit Function
    Next oSheet
    RockspanHasLinks = False
End Function

Private Function RockspanNamesHaveLinks(oOwner)
    Dim oName
    RockspanNamesHaveLinks = False
    For Each oName In oOwner.NamedRanges
        If InStr(oName.Content, "]!") > 0 Then RockspanNamesHaveLinks = True
    Next oName
End Function
"""


def source() -> str:
    names = f'Private Function RockspanNames()\n    RockspanNames = "{"|".join(FUNCTIONS)}"\n'
    parts = [_RUNTIME + _MENDING, f"{names}End Function\n", *map(_wrapper, FUNCTIONS.values())]
    return "\n".join(parts)


def module_file() -> bytes:
    """The module as a profile stores it."""
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        '<script:module xmlns:script="http://openoffice.org/2000/script" '
        f'script:name="{MODULE}" script:language="StarBasic">{escape(source())}</script:module>\n'
    ).encode()


def _wrapper(function: Function) -> str:
    # Each statement, named parameter and call costs Basic microseconds, so the usual call goes
    # straight to the bridge. Only the first must connect to it.
    name = function.name
    return f"""Function {name}(ParamArray vValues())
    Dim vFound
    On Error GoTo Unconnected
    vFound = RockspanBridge.callFunction("{name}", vValues)
    If IsArray(vFound) Then {name} = RockspanGrid(vFound) Else {name} = vFound
    Exit Function
Unconnected:
    {name} = RockspanCall("{name}", vValues)
End Function
"""
