program across_units;
{$mode objfpc}{$H+}
uses cells, makers;
type
  TSecret = class Name: string; procedure Show; end;

procedure TSecret.Show;
begin writeln('secret ', Name) end;

generic function Factorial<T>(n: T): T;
begin if n < 2 then Result := 1 else Result := n * specialize Factorial<T>(n - 1) end;

var number: specialize TCell<integer>; secret: TSecret;
begin
  number := MakeNumber(4);
  writeln(number.Get, MakeNumber(5).Get, specialize Larger<char>('x', 'k'));
  secret := TSecret.Create; secret.Name := 's';
  specialize ShowTwice<TSecret>(secret);
  writeln(specialize Factorial<int64>(20), ' ', Reads)
end.
//- cells.pas
unit cells;
{$mode objfpc}{$H+}
interface
type
  generic TCell<T> = class
  private
    FValue: T;
  public
    constructor Create(const Value: T);
    function Get: T;
  end;
var Reads: integer = 0;
generic function Larger<T>(a, b: T): T;
generic procedure ShowTwice<T>(x: T);
implementation
constructor TCell.Create(const Value: T);
begin FValue := Value end;
function TCell.Get: T;
begin inc(Reads); Result := FValue end;
generic function Larger<T>(a, b: T): T;
begin if a > b then Result := a else Result := b end;
generic procedure ShowTwice<T>(x: T);
var held: specialize TCell<T>;
begin held := specialize TCell<T>.Create(x); held.Get.Show; held.FValue.Show end;
end.
//- makers.pas
unit makers;
{$mode objfpc}{$H+}
interface
uses cells;
function MakeNumber(n: integer): specialize TCell<longint>;
implementation
function MakeNumber(n: integer): specialize TCell<longint>;
begin Result := specialize TCell<integer>.Create(n) end;
end.

// stdout: 45x
// stdout: secret s
// stdout: secret s
// stdout: 2432902008176640000 3
