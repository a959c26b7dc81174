{ The classes and types of the unit system. Its routines are built into blockscope. }
unit System;

{$mode objfpc}{$H+}

interface

type
  { A dynamic array of any type. }
  generic TArray<T> = array of T;

  TObject = class;

  { Any class. }
  TClass = class of TObject;

  { The ancestor of every class. }
  TObject = class
    { Makes an object whose fields are all zero. }
    constructor Create;
    { Frees the object. Override it to free what the object owns, and call Free to use it. }
    destructor Destroy; virtual;
    { Calls Destroy, unless the object is nil. }
    procedure Free;
    { Runs after the constructor. }
    procedure AfterConstruction; virtual;
    { Runs before the destructor. }
    procedure BeforeDestruction; virtual;
    { Whether the other is the same object. }
    function Equals(Obj: TObject): boolean; virtual;
    { The name of the class, unless it is overridden. }
    function ToString: string; virtual;
    class function ClassType: TClass;
    class function ClassName: ShortString;
    { Compares the name of the class with a text, in any letter case. }
    class function ClassNameIs(const Name: string): boolean;
    { The class that this one descends from, or nil for TObject. }
    class function ClassParent: TClass;
    { Whether the class is AClass, or descends from it. }
    class function InheritsFrom(AClass: TClass): boolean;
  end;

  { The ancestor of every interface whose references are counted. }
  IUnknown = interface
    function _AddRef: longint;
    function _Release: longint;
  end;

  IInterface = IUnknown;

  { An object that frees itself when no interface refers to it any more. }
  TInterfacedObject = class(TObject, IUnknown)
  private
    // A constructor or a destructor may pass Self as an interface, which must not free it.
    FFreesItself: boolean;
  protected
    FRefCount: longint;
    function _AddRef: longint;
    function _Release: longint;
  public
    procedure AfterConstruction; override;
    procedure BeforeDestruction; override;
    property RefCount: longint read FRefCount;
  end;

{ The exception that is being handled. The caller must free it, or raise it again. }
function AcquireExceptionObject: TObject;

const
  { The character between the folders of a path. }
  DirectorySeparator = '/';
  { The character between the paths of a list. }
  PathSeparator = ':';
  { The character before the ending of a file's name. }
  ExtensionSeparator = '.';
  { The code page of the system. }
  CP_ACP = 0;
  { The code page of UTF-8. }
  CP_UTF8 = 65001;

type
  { The same as `extended`. }
  ValReal = extended;
  { A date: the number of days since 30 December 1899. }
  TDate = TDateTime;
  { A time of day, as a fraction of a day. }
  TTime = TDateTime;
  { The number of a code page. }
  TSystemCodePage = word;
  { A dynamic array of indexes. }
  TBoundArray = array of SizeInt;

var
  { How `reset` opens a typed file. In blockscope it can always be read and written. }
  FileMode: byte = 2;

{ A string of `B` spaces. }
function Space(B: byte): ShortString;
{ Ends the program with the number of a run-time error. }
procedure RunError(Code: word = 0);
{ Does nothing in blockscope, where every file has a buffer. }
procedure SetTextBuf(var F: Text; var Buf; Size: SizeInt = 0);
{ The folder in which files are looked for. }
procedure GetDir(Drive: byte; var Dir: ShortString);
{ The number with its two halves exchanged. }
function Swap(X: word): word;
{ The number with its two halves exchanged. }
function Swap(X: longint): longint;
{ The number with its two halves exchanged. }
function Swap(X: dword): dword;
{ The number with its bytes in reverse order. }
function SwapEndian(X: word): word;
{ The number with its bytes in reverse order. }
function SwapEndian(X: dword): dword;
{ The number with its bytes in reverse order. }
function SwapEndian(X: longint): longint;
{ The number of bits that are 1. }
function PopCnt(X: qword): byte;
{ The bits, rotated to the left. }
function RolByte(X: byte; Dist: byte = 1): byte;
{ The bits, rotated to the right. }
function RorByte(X: byte; Dist: byte = 1): byte;
{ The bits, rotated to the left. }
function RolWord(X: word; Dist: byte = 1): word;
{ The bits, rotated to the right. }
function RorWord(X: word; Dist: byte = 1): word;
{ The bits, rotated to the left. }
function RolDWord(X: dword; Dist: byte = 1): dword;
{ The bits, rotated to the right. }
function RorDWord(X: dword; Dist: byte = 1): dword;
{ The bits, rotated to the left. }
function RolQWord(X: qword; Dist: byte = 1): qword;
{ The bits, rotated to the right. }
function RorQWord(X: qword; Dist: byte = 1): qword;
{ The bits, shifted to the right. The sign is kept. }
function SarInt64(X: int64; Shift: byte = 1): int64;
{ The bits, shifted to the right. The sign is kept. }
function SarLongint(X: longint; Shift: byte = 1): longint;
{ The number of the highest bit that is 1, or 255 for 0. }
function BsrQWord(X: qword): cardinal;
{ The number of the lowest bit that is 1, or 255 for 0. }
function BsfQWord(X: qword): cardinal;
{ The number of the highest bit that is 1, or 255 for 0. }
function BsrDWord(X: dword): cardinal;
{ The number of the lowest bit that is 1, or 255 for 0. }
function BsfDWord(X: dword): cardinal;
{ Adds 1 to a variable, and returns its new value. }
function InterlockedIncrement(var Target: longint): longint;
{ Subtracts 1 from a variable, and returns its new value. }
function InterlockedDecrement(var Target: longint): longint;

implementation

function AcquireExceptionObject: TObject;
begin
  Result := __AcquireException();
end;

constructor TObject.Create;
begin
end;

destructor TObject.Destroy;
begin
end;

procedure TObject.Free;
begin
  if Self <> nil then
    Destroy;
end;

procedure TObject.AfterConstruction;
begin
end;

procedure TObject.BeforeDestruction;
begin
end;

function TObject.Equals(Obj: TObject): boolean;
begin
  Result := Obj = Self;
end;

function TObject.ToString: string;
begin
  Result := ClassName;
end;

class function TObject.ClassType: TClass;
begin
  Result := Self;
end;

class function TObject.ClassName: ShortString;
begin
  Result := __ClassName(Self);
end;

class function TObject.ClassNameIs(const Name: string): boolean;
begin
  Result := UpCase(Name) = UpCase(ClassName);
end;

class function TObject.ClassParent: TClass;
begin
  Result := __ClassParent(Self);
end;

class function TObject.InheritsFrom(AClass: TClass): boolean;
begin
  Result := __Inherits(Self, AClass);
end;

function TInterfacedObject._AddRef: longint;
begin
  Inc(FRefCount);
  Result := FRefCount;
end;

function TInterfacedObject._Release: longint;
begin
  Dec(FRefCount);
  Result := FRefCount;
  if (Result = 0) and FFreesItself then
    Destroy;
end;

procedure TInterfacedObject.AfterConstruction;
begin
  FFreesItself := true;
end;

procedure TInterfacedObject.BeforeDestruction;
begin
  FFreesItself := false;
end;

type
  TReferences = array of IUnknown;

{ The machine calls this when variables gain and lose references. }
procedure ReplaceReferences(const Gained, Lost: TReferences);
var
  Same, I: longint;
begin
  Same := 0;
  while (Same < Length(Gained)) and (Same < Length(Lost)) and (Gained[Same] = Lost[Same]) do
    Inc(Same);
  for I := Same to High(Gained) do
    Gained[I]._AddRef;
  for I := Same to High(Lost) do
    Lost[I]._Release;
end;

function Space(B: byte): ShortString;
begin
  Result := StringOfChar(' ', B);
end;

procedure RunError(Code: word);
begin
  WriteLn(StdErr, 'Runtime error ', Code);
  Halt(Code);
end;

procedure SetTextBuf(var F: Text; var Buf; Size: SizeInt);
begin
end;

procedure GetDir(Drive: byte; var Dir: ShortString);
begin
  Dir := __CurrentFolder;
end;

function Swap(X: word): word;
begin
  Result := (X and $FF) shl 8 or X shr 8;
end;

function Swap(X: longint): longint;
begin
  Result := longint(RolDWord(dword(X), 16));
end;

function Swap(X: dword): dword;
begin
  Result := RolDWord(X, 16);
end;

function SwapEndian(X: word): word;
begin
  Result := Swap(X);
end;

function SwapEndian(X: dword): dword;
begin
  Result := int64(Swap(word(X))) shl 16 or Swap(word(X shr 16));
end;

function SwapEndian(X: longint): longint;
begin
  Result := longint(SwapEndian(dword(X)));
end;

function PopCnt(X: qword): byte;
begin
  Result := 0;
  while X <> 0 do
  begin
    X := X and (X - 1);
    Inc(Result);
  end;
end;

function RolByte(X: byte; Dist: byte): byte;
begin
  Result := byte(int64(X) shl (Dist mod 8) or int64(X) shr (8 - Dist mod 8));
end;

function RorByte(X: byte; Dist: byte): byte;
begin
  Result := RolByte(X, 8 - Dist mod 8);
end;

function RolWord(X: word; Dist: byte): word;
begin
  Result := word(int64(X) shl (Dist mod 16) or int64(X) shr (16 - Dist mod 16));
end;

function RorWord(X: word; Dist: byte): word;
begin
  Result := RolWord(X, 16 - Dist mod 16);
end;

function RolDWord(X: dword; Dist: byte): dword;
begin
  Result := dword(int64(X) shl (Dist mod 32) or int64(X) shr (32 - Dist mod 32));
end;

function RorDWord(X: dword; Dist: byte): dword;
begin
  Result := RolDWord(X, 32 - Dist mod 32);
end;

function RolQWord(X: qword; Dist: byte): qword;
begin
  Result := X shl (Dist mod 64) or X shr ((64 - Dist mod 64) mod 64);
end;

function RorQWord(X: qword; Dist: byte): qword;
begin
  Result := RolQWord(X, 64 - Dist mod 64);
end;

function SarInt64(X: int64; Shift: byte): int64;
begin
  if X < 0 then Result := not ((not X) shr Shift) else Result := X shr Shift;
end;

function SarLongint(X: longint; Shift: byte): longint;
begin
  Result := SarInt64(X, Shift mod 32);
end;

function BsrQWord(X: qword): cardinal;
begin
  if X = 0 then Exit(255);
  Result := 63;
  while X shr Result = 0 do Dec(Result);
end;

function BsfQWord(X: qword): cardinal;
begin
  if X = 0 then Result := 255 else Result := BsrQWord(X xor (X - 1));
end;

function BsrDWord(X: dword): cardinal;
begin
  Result := BsrQWord(X);
end;

function BsfDWord(X: dword): cardinal;
begin
  Result := BsfQWord(X);
end;

function InterlockedIncrement(var Target: longint): longint;
begin
  Inc(Target);
  Result := Target;
end;

function InterlockedDecrement(var Target: longint): longint;
begin
  Dec(Target);
  Result := Target;
end;

end.
