{ How the containers of Generics.Collections order, compare and hash their items. }
unit Generics.Defaults;

{$mode delphi}{$H+}

interface

type
  IComparer<T> = interface
    { Negative if ALeft comes first, positive if ARight does, and otherwise 0. }
    function Compare(constref ALeft, ARight: T): integer;
  end;

  IEqualityComparer<T> = interface
    function Equals(constref ALeft, ARight: T): boolean;
    { Equal values must have the same code. }
    function GetHashCode(constref AValue: T): longword;
  end;

  TComparisonFunc<T> = function(constref ALeft, ARight: T): integer;
  TOnComparison<T> = function(constref ALeft, ARight: T): integer of object;
  TEqualityComparisonFunc<T> = function(constref ALeft, ARight: T): boolean;
  THasherFunc<T> = function(constref AValue: T): longword;

  { An order of values. }
  TComparer<T> = class(TInterfacedObject, IComparer<T>)
    { The natural order of the type. }
    class function Default: IComparer<T>; static;
    { The order that a function gives. }
    class function Construct(const AComparison: TComparisonFunc<T>): IComparer<T>; overload;
    class function Construct(const AComparison: TOnComparison<T>): IComparer<T>; overload;
    function Compare(constref ALeft, ARight: T): integer; virtual; abstract;
  end;

  { A test of equality, with a hash function that agrees with it. }
  TEqualityComparer<T> = class(TInterfacedObject, IEqualityComparer<T>)
    class function Default: IEqualityComparer<T>; static;
    class function Construct(const AEquals: TEqualityComparisonFunc<T>;
      const AHasher: THasherFunc<T>): IEqualityComparer<T>;
    function Equals(constref ALeft, ARight: T): boolean; reintroduce; virtual; abstract;
    function GetHashCode(constref AValue: T): longword; reintroduce; virtual; abstract;
  end;

  { What the containers do with an item when they are given no comparer. }
  TDefaultItem<T> = class
    class function Compare(constref ALeft, ARight: T): integer; static;
    class function Hash(constref AValue: T): longword; static;
    { Frees the value if it is an object. }
    class procedure Release(constref AValue: T); static;
  end;

implementation

uses SysUtils;

type
  TFunctionComparer<T> = class(TComparer<T>)
    FFunction: TComparisonFunc<T>;
    function Compare(constref ALeft, ARight: T): integer; override;
  end;

  TMethodComparer<T> = class(TComparer<T>)
    FMethod: TOnComparison<T>;
    function Compare(constref ALeft, ARight: T): integer; override;
  end;

  TFunctionEqualityComparer<T> = class(TEqualityComparer<T>)
    FEquals: TEqualityComparisonFunc<T>;
    FHasher: THasherFunc<T>;
    function Equals(constref ALeft, ARight: T): boolean; override;
    function GetHashCode(constref AValue: T): longword; override;
  end;

{ The key of a record joins these texts of its fields' keys. }

function IntegerText(Key: int64): string;
begin
  Result := IntToHex(Key xor Low(int64), 16);
end;

function RealText(Key: double): string;
begin
  Str(Key, Result);
end;

function StringText(const Key: string): string;
begin
  Result := Key + #0 + IntegerText(Length(Key));
end;

function PointerText(Key: pointer): string;
begin
  Result := IntegerText(PtrInt(Key));
end;

{ `__key` gives one of the types that these overloads take. }

function CompareKeys(Left, Right: int64): integer; overload;
begin
  Result := Ord(Left > Right) - Ord(Left < Right);
end;

function CompareKeys(Left, Right: double): integer; overload;
begin
  Result := Ord(Left > Right) - Ord(Left < Right);
end;

function CompareKeys(const Left, Right: string): integer; overload;
begin
  Result := Ord(Left > Right) - Ord(Left < Right);
end;

function CompareKeys(Left, Right: pointer): integer; overload;
begin
  if Left = Right then
    Result := 0
  else
    Result := CompareKeys(int64(PtrInt(Left)), int64(PtrInt(Right)));
end;

function CompareKeys(Left, Right: boolean): integer; overload;
begin
  raise ENotSupportedException.Create('Items of this type need a comparer of your own');
end;

function HashKey(Key: int64): longword; overload;
begin
  Key := (Key xor (Key shr 31)) and $7FFFFFFF;
  Result := (Key * 2654435761 shr 16) and $FFFFFFFF;
end;

function HashKey(const Key: string): longword; overload;
var
  At: integer;
  Code: int64;
begin
  Code := 0;
  for At := 1 to Length(Key) do
    Code := (Code * 131 + Ord(Key[At])) and $7FFFFFFF;
  Result := HashKey(Code);
end;

function HashKey(Key: double): longword; overload;
begin
  Result := HashKey(RealText(Abs(Key)));
end;

function HashKey(Key: pointer): longword; overload;
begin
  Result := HashKey(int64(PtrInt(Key)));
end;

function HashKey(Key: boolean): longword; overload;
begin
  Result := CompareKeys(Key, Key);
end;

class function TDefaultItem<T>.Compare(constref ALeft, ARight: T): integer;
begin
  Result := CompareKeys(__key(ALeft), __key(ARight));
end;

class function TDefaultItem<T>.Hash(constref AValue: T): longword;
begin
  Result := HashKey(__key(AValue));
end;

class procedure TDefaultItem<T>.Release(constref AValue: T);
begin
  TObject(__object(AValue)).Free;
end;

class function TComparer<T>.Default: IComparer<T>;
begin
  Result := TFunctionComparer<T>.Create;
end;

class function TComparer<T>.Construct(const AComparison: TComparisonFunc<T>): IComparer<T>;
var
  Made: TFunctionComparer<T>;
begin
  Made := TFunctionComparer<T>.Create;
  Made.FFunction := AComparison;
  Result := Made;
end;

class function TComparer<T>.Construct(const AComparison: TOnComparison<T>): IComparer<T>;
var
  Made: TMethodComparer<T>;
begin
  Made := TMethodComparer<T>.Create;
  Made.FMethod := AComparison;
  Result := Made;
end;

function TFunctionComparer<T>.Compare(constref ALeft, ARight: T): integer;
begin
  if Assigned(FFunction) then
    Result := FFunction(ALeft, ARight)
  else
    Result := TDefaultItem<T>.Compare(ALeft, ARight);
end;

function TMethodComparer<T>.Compare(constref ALeft, ARight: T): integer;
begin
  Result := FMethod(ALeft, ARight);
end;

class function TEqualityComparer<T>.Default: IEqualityComparer<T>;
begin
  Result := TFunctionEqualityComparer<T>.Create;
end;

class function TEqualityComparer<T>.Construct(const AEquals: TEqualityComparisonFunc<T>;
  const AHasher: THasherFunc<T>): IEqualityComparer<T>;
var
  Made: TFunctionEqualityComparer<T>;
begin
  Made := TFunctionEqualityComparer<T>.Create;
  Made.FEquals := AEquals;
  Made.FHasher := AHasher;
  Result := Made;
end;

function TFunctionEqualityComparer<T>.Equals(constref ALeft, ARight: T): boolean;
begin
  if Assigned(FEquals) then
    Result := FEquals(ALeft, ARight)
  else
    Result := TDefaultItem<T>.Compare(ALeft, ARight) = 0;
end;

function TFunctionEqualityComparer<T>.GetHashCode(constref AValue: T): longword;
begin
  if Assigned(FHasher) then
    Result := FHasher(AValue)
  else
    Result := TDefaultItem<T>.Hash(AValue);
end;

end.
