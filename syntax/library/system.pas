{ The classes and types of the unit system. Its routines are built into blockscope. }
unit System;

{$mode objfpc}{$H+}

interface

type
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

end.
