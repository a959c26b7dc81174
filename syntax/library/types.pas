{ The unit types: dynamic arrays, points and rectangles. }
unit Types;

{$mode objfpc}{$H+}{$modeswitch advancedrecords}

interface

const
  { The result of a comparison: the first value is smaller. }
  LessThanValue = -1;
  { The result of a comparison: the values are equal. }
  EqualsValue = 0;
  { The result of a comparison: the first value is larger. }
  GreaterThanValue = 1;

type
  { The result of a comparison. }
  TValueRelationship = -1..1;
  { What a sorted list does with a value that it already has. }
  TDuplicates = (dupIgnore, dupAccept, dupError);
  { A dynamic array of `boolean`. }
  TBooleanDynArray = array of boolean;
  { A dynamic array of `byte`. }
  TByteDynArray = array of byte;
  { A dynamic array of `shortint`. }
  TShortIntDynArray = array of shortint;
  { A dynamic array of `word`. }
  TWordDynArray = array of word;
  { A dynamic array of `smallint`. }
  TSmallIntDynArray = array of smallint;
  { A dynamic array of `integer`. }
  TIntegerDynArray = array of integer;
  { A dynamic array of `cardinal`. }
  TCardinalDynArray = array of cardinal;
  { A dynamic array of `longword`. }
  TLongWordDynArray = array of longword;
  { A dynamic array of `int64`. }
  TInt64DynArray = array of int64;
  { A dynamic array of `qword`. }
  TQWordDynArray = array of qword;
  { A dynamic array of `single`. }
  TSingleDynArray = array of single;
  { A dynamic array of `double`. }
  TDoubleDynArray = array of double;
  { A dynamic array of `extended`. }
  TExtendedDynArray = array of extended;
  { A dynamic array of `currency`. }
  TCurrencyDynArray = array of currency;
  { A dynamic array of `string`. }
  TStringDynArray = array of string;
  { A dynamic array of `pointer`. }
  TPointerDynArray = array of pointer;
  { A dynamic array of objects. }
  TObjectDynArray = array of TObject;

  { A width and a height. }
  TSize = record
    cx, cy: longint;
  end;

  { A point with integer coordinates. }
  TPoint = record
    X, Y: longint;
    { The point with these coordinates. }
    constructor Create(AX, AY: longint);
    { The distance to another point. }
    function Distance(const Other: TPoint): double;
    { Whether both coordinates are 0. }
    function IsZero: boolean;
    { Moves the point. }
    procedure Offset(DX, DY: longint);
    class operator = (const A, B: TPoint): boolean;
    class operator + (const A, B: TPoint): TPoint;
    class operator - (const A, B: TPoint): TPoint;
  end;

  { A pointer to a point. }
  PPoint = ^TPoint;

  { A rectangle. Its right and bottom edges are outside it. }
  TRect = record
    Left, Top, Right, Bottom: longint;
    { The rectangle with these edges. }
    constructor Create(ALeft, ATop, ARight, ABottom: longint);
    { The distance from the left edge to the right. }
    function Width: longint;
    { The distance from the top edge to the bottom. }
    function Height: longint;
    { The top left corner. }
    function TopLeft: TPoint;
    { The bottom right corner. }
    function BottomRight: TPoint;
    { Whether no point is inside. }
    function IsEmpty: boolean;
    { Whether a point is inside. }
    function Contains(const P: TPoint): boolean;
  end;

{ The point with these coordinates. }
function Point(X, Y: longint): TPoint;
{ The rectangle with these edges. }
function Rect(Left, Top, Right, Bottom: longint): TRect;
{ The rectangle with this corner and size. }
function Bounds(Left, Top, Width, Height: longint): TRect;
{ Whether a point is inside a rectangle. }
function PtInRect(const R: TRect; const P: TPoint): boolean;
{ Whether no point is inside a rectangle. }
function IsRectEmpty(const R: TRect): boolean;
{ The middle of a rectangle. }
function CenterPoint(const R: TRect): TPoint;
{ Moves a rectangle. }
function OffsetRect(var R: TRect; DX, DY: longint): boolean;

implementation

constructor TPoint.Create(AX, AY: longint);
begin
  X := AX;
  Y := AY;
end;

function TPoint.Distance(const Other: TPoint): double;
begin
  Result := Sqrt(Sqr(double(Other.X) - X) + Sqr(double(Other.Y) - Y));
end;

function TPoint.IsZero: boolean;
begin
  Result := (X = 0) and (Y = 0);
end;

procedure TPoint.Offset(DX, DY: longint);
begin
  Inc(X, DX);
  Inc(Y, DY);
end;

class operator TPoint.= (const A, B: TPoint): boolean;
begin
  Result := (A.X = B.X) and (A.Y = B.Y);
end;

class operator TPoint.+ (const A, B: TPoint): TPoint;
begin
  Result := Point(A.X + B.X, A.Y + B.Y);
end;

class operator TPoint.- (const A, B: TPoint): TPoint;
begin
  Result := Point(A.X - B.X, A.Y - B.Y);
end;

constructor TRect.Create(ALeft, ATop, ARight, ABottom: longint);
begin
  Self := Rect(ALeft, ATop, ARight, ABottom);
end;

function TRect.Width: longint;
begin
  Result := Right - Left;
end;

function TRect.Height: longint;
begin
  Result := Bottom - Top;
end;

function TRect.TopLeft: TPoint;
begin
  Result := Point(Left, Top);
end;

function TRect.BottomRight: TPoint;
begin
  Result := Point(Right, Bottom);
end;

function TRect.IsEmpty: boolean;
begin
  Result := (Right <= Left) or (Bottom <= Top);
end;

function TRect.Contains(const P: TPoint): boolean;
begin
  Result := (P.X >= Left) and (P.X < Right) and (P.Y >= Top) and (P.Y < Bottom);
end;

function Point(X, Y: longint): TPoint;
begin
  Result.X := X;
  Result.Y := Y;
end;

function Rect(Left, Top, Right, Bottom: longint): TRect;
begin
  Result.Left := Left;
  Result.Top := Top;
  Result.Right := Right;
  Result.Bottom := Bottom;
end;

function Bounds(Left, Top, Width, Height: longint): TRect;
begin
  Result := Rect(Left, Top, Left + Width, Top + Height);
end;

function PtInRect(const R: TRect; const P: TPoint): boolean;
begin
  Result := R.Contains(P);
end;

function IsRectEmpty(const R: TRect): boolean;
begin
  Result := R.IsEmpty;
end;

function CenterPoint(const R: TRect): TPoint;
begin
  Result := Point((R.Left + R.Right) div 2, (R.Top + R.Bottom) div 2);
end;

function OffsetRect(var R: TRect; DX, DY: longint): boolean;
begin
  R := Bounds(R.Left + DX, R.Top + DY, R.Width, R.Height);
  Result := True;
end;

end.
