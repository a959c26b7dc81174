{ The part of the unit math that is not built into blockscope. }
unit Math;

{$mode objfpc}{$H+}

interface

uses
  SysUtils;

const
  { The smallest positive `single` that has full precision. }
  MinSingle = 1.1754943508e-38;
  { The largest `single`. }
  MaxSingle = 3.4028234664e38;
  { The smallest positive `double` that has full precision. }
  MinDouble = 2.2250738585072014e-308;
  { The result of a comparison: the first value is smaller. }
  LessThanValue = -1;
  { The result of a comparison: the values are equal. }
  EqualsValue = 0;
  { The result of a comparison: the first value is larger. }
  GreaterThanValue = 1;
  { The `Sign` of a negative number. }
  NegativeValue = -1;
  { The `Sign` of zero. }
  ZeroValue = 0;
  { The `Sign` of a positive number. }
  PositiveValue = 1;

type
  { The result of a comparison. }
  TValueRelationship = -1..1;
  { The result of `Sign`. }
  TValueSign = -1..1;
  { The powers of ten that a number can be rounded to. }
  TRoundToRange = -37..37;
  { An argument for which a function has no value. }
  EInvalidArgument = class(EMathError);

{ Whether the number differs from 0 by at most `Epsilon`, or else by at most 1e-12. }
function IsZero(X: double; Epsilon: double = 0): boolean;
{ -1 if `A` is smaller than `B`, 0 if they are equal, and 1 otherwise. }
function CompareValue(A, B: int64): TValueRelationship;
{ The same for reals, which count as equal if they differ by at most `Delta`. }
function CompareValue(A, B: double; Delta: double = 0): TValueRelationship;
{ The largest `int64` that is not greater than `X`. }
function Floor64(X: float): int64;
{ The smallest `int64` that is not less than `X`. }
function Ceil64(X: float): int64;
{ The remainder of `A / B`. }
function FMod(A, B: double): double;
{ Rounds to a multiple of a power of ten. A half is rounded away from zero. }
function SimpleRoundTo(AValue: double; Digits: TRoundToRange = -2): double;
{ `X` times 2 to the power of `P`. }
function Ldexp(X: float; P: integer): float;
{ Splits `X` into a number from 0.5 up to 1, and a power of 2. }
procedure Frexp(X: float; out Mantissa: float; out Exponent: integer);
{ `ln(1 + X)`, also for a very small `X`. }
function LnXP1(X: float): float;
operator ** (Base, Exponent: float): float;
operator ** (Base, Exponent: int64): int64;

{ Angles }

{ Converts grads to radians. }
function GradToRad(Grad: float): float;
{ Converts radians to grads. }
function RadToGrad(Rad: float): float;
{ Converts degrees to grads. }
function DegToGrad(Deg: float): float;
{ Converts grads to degrees. }
function GradToDeg(Grad: float): float;
{ Converts whole turns to radians. }
function CycleToRad(Cycle: float): float;
{ Converts radians to whole turns. }
function RadToCycle(Rad: float): float;
{ The same angle, from 0 up to 360 degrees. }
function DegNormalize(Deg: double): double;
{ The sine and the cosine of an angle. }
procedure SinCos(Theta: double; out Sinus, Cosinus: double);
{ The same for `extended`. }
procedure SinCos(Theta: float; out Sinus, Cosinus: float);
{ The same for `single`. }
procedure SinCos(Theta: single; out Sinus, Cosinus: single);
{ `1 / cos(X)`. }
function Secant(X: float): float;
{ `1 / sin(X)`. }
function Cosecant(X: float): float;
{ The same as `Secant`. }
function Sec(X: float): float;
{ The same as `Cosecant`. }
function Csc(X: float): float;
{ The number that has this hyperbolic sine. }
function ArcSinh(X: float): float;
{ The number that has this hyperbolic cosine. }
function ArcCosh(X: float): float;
{ The number that has this hyperbolic tangent. }
function ArcTanh(X: float): float;
{ The same as `ArcSinh`. }
function ArSinh(X: float): float;
{ The same as `ArcCosh`. }
function ArCosh(X: float): float;
{ The same as `ArcTanh`. }
function ArTanh(X: float): float;

{ Statistics }

{ The sum of the squares of the elements. }
function SumOfSquares(const Data: array of double): float;
{ The sum of the elements, and of their squares. }
procedure SumsAndSquares(const Data: array of double; var Total, Squares: float);
{ The length of a vector. }
function Norm(const Data: array of double): float;
{ The sum of the squared distances from the mean. }
function TotalVariance(const Data: array of double): float;
{ The variance of a sample. }
function Variance(const Data: array of double): float;
{ The variance of a whole population. }
function PopnVariance(const Data: array of double): float;
{ The standard deviation of a sample. }
function StdDev(const Data: array of double): float;
{ The standard deviation of a whole population. }
function PopnStdDev(const Data: array of double): float;
{ The mean and the standard deviation of a sample. }
procedure MeanAndStdDev(const Data: array of double; var Average, Deviation: float);
{ A random number from a normal distribution. }
function RandG(Average, Deviation: float): float;
{ One of the values, chosen at random. }
function RandomFrom(const AValues: array of int64): int64;
{ One of the values, chosen at random. }
function RandomFrom(const AValues: array of integer): integer;
{ One of the values, chosen at random. }
function RandomFrom(const AValues: array of double): double;

implementation

function IsZero(X: double; Epsilon: double): boolean;
begin
  if Epsilon = 0 then Epsilon := 1e-12;
  Result := Abs(X) <= Epsilon;
end;

function CompareValue(A, B: int64): TValueRelationship;
begin
  Result := Ord(A > B) - Ord(A < B);
end;

function CompareValue(A, B: double; Delta: double): TValueRelationship;
begin
  if Abs(A - B) <= Delta then Result := 0 else Result := Sign(A - B);
end;

function Floor64(X: float): int64;
begin
  Result := Trunc(X) - Ord(Frac(X) < 0);
end;

function Ceil64(X: float): int64;
begin
  Result := Trunc(X) + Ord(Frac(X) > 0);
end;

function FMod(A, B: double): double;
begin
  Result := A - B * Int(A / B);
end;

function SimpleRoundTo(AValue: double; Digits: TRoundToRange): double;
begin
  Result := Int(AValue * IntPower(10, -Digits) + Sign(AValue) / 2) / IntPower(10, -Digits);
end;

function Ldexp(X: float; P: integer): float;
begin
  Result := X * IntPower(2, P);
end;

procedure Frexp(X: float; out Mantissa: float; out Exponent: integer);
begin
  Mantissa := X;
  Exponent := 0;
  if (X = 0) or (Abs(X) > MaxDouble) then Exit;
  while Abs(Mantissa) >= 1 do
  begin
    Mantissa := Mantissa / 2;
    Inc(Exponent);
  end;
  while Abs(Mantissa) < 0.5 do
  begin
    Mantissa := Mantissa * 2;
    Dec(Exponent);
  end;
end;

function LnXP1(X: float): float;
begin
  if 1 + X = 1 then Result := X else Result := Ln(1 + X) * X / ((1 + X) - 1);
end;

operator ** (Base, Exponent: float): float;
begin
  Result := Power(Base, Exponent);
end;

operator ** (Base, Exponent: int64): int64;
begin
  Result := Ord(Exponent >= 0);
  while Exponent > 0 do
  begin
    if Odd(Exponent) then Result := Result * Base;
    Exponent := Exponent div 2;
    if Exponent > 0 then Base := Base * Base;
  end;
end;

function GradToRad(Grad: float): float;
begin
  Result := Grad * (Pi / 200);
end;

function RadToGrad(Rad: float): float;
begin
  Result := Rad * (200 / Pi);
end;

function DegToGrad(Deg: float): float;
begin
  Result := Deg * 200 / 180;
end;

function GradToDeg(Grad: float): float;
begin
  Result := Grad * 180 / 200;
end;

function CycleToRad(Cycle: float): float;
begin
  Result := Cycle * 2 * Pi;
end;

function RadToCycle(Rad: float): float;
begin
  Result := Rad / (2 * Pi);
end;

function DegNormalize(Deg: double): double;
begin
  Result := FMod(Deg, 360);
  if Result < 0 then Result := Result + 360;
end;

procedure SinCos(Theta: double; out Sinus, Cosinus: double);
begin
  Sinus := Sin(Theta);
  Cosinus := Cos(Theta);
end;

procedure SinCos(Theta: float; out Sinus, Cosinus: float);
begin
  Sinus := Sin(Theta);
  Cosinus := Cos(Theta);
end;

procedure SinCos(Theta: single; out Sinus, Cosinus: single);
begin
  Sinus := Sin(Theta);
  Cosinus := Cos(Theta);
end;

function Secant(X: float): float;
begin
  Result := 1 / Cos(X);
end;

function Cosecant(X: float): float;
begin
  Result := 1 / Sin(X);
end;

function Sec(X: float): float;
begin
  Result := Secant(X);
end;

function Csc(X: float): float;
begin
  Result := Cosecant(X);
end;

function ArcSinh(X: float): float;
begin
  Result := Sign(X) * Ln(Abs(X) + Sqrt(X * X + 1));
end;

function ArcCosh(X: float): float;
begin
  Result := Ln(X + Sqrt(X * X - 1));
end;

function ArcTanh(X: float): float;
begin
  Result := Ln((1 + X) / (1 - X)) / 2;
end;

function ArSinh(X: float): float;
begin
  Result := ArcSinh(X);
end;

function ArCosh(X: float): float;
begin
  Result := ArcCosh(X);
end;

function ArTanh(X: float): float;
begin
  Result := ArcTanh(X);
end;

function SumOfSquares(const Data: array of double): float;
var
  X: double;
begin
  Result := 0;
  for X in Data do Result := Result + Sqr(X);
end;

procedure SumsAndSquares(const Data: array of double; var Total, Squares: float);
begin
  Total := Sum(Data);
  Squares := SumOfSquares(Data);
end;

function Norm(const Data: array of double): float;
begin
  Result := Sqrt(SumOfSquares(Data));
end;

function TotalVariance(const Data: array of double): float;
var
  X: double;
  Middle: float;
begin
  Result := 0;
  Middle := Mean(Data);
  for X in Data do Result := Result + Sqr(X - Middle);
end;

function Variance(const Data: array of double): float;
begin
  if Length(Data) = 1 then Result := 0 else Result := TotalVariance(Data) / High(Data);
end;

function PopnVariance(const Data: array of double): float;
begin
  Result := TotalVariance(Data) / Length(Data);
end;

function StdDev(const Data: array of double): float;
begin
  Result := Sqrt(Variance(Data));
end;

function PopnStdDev(const Data: array of double): float;
begin
  Result := Sqrt(PopnVariance(Data));
end;

procedure MeanAndStdDev(const Data: array of double; var Average, Deviation: float);
begin
  Average := Mean(Data);
  Deviation := StdDev(Data);
end;

function RandG(Average, Deviation: float): float;
var
  U, Square: float;
begin
  repeat
    U := 2 * Random - 1;
    Square := Sqr(U) + Sqr(2 * Random - 1);
  until (Square < 1) and (Square > 0);
  Result := Sqrt(-2 * Ln(Square) / Square) * U * Deviation + Average;
end;

function RandomFrom(const AValues: array of int64): int64;
begin
  Result := AValues[Random(longint(Length(AValues)))];
end;

function RandomFrom(const AValues: array of integer): integer;
begin
  Result := AValues[Random(longint(Length(AValues)))];
end;

function RandomFrom(const AValues: array of double): double;
begin
  Result := AValues[Random(longint(Length(AValues)))];
end;

end.
