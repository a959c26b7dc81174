{$mode delphi}
type
  TTools = class
    class function Larger<T>(a, b: T): T;
  end;
class function TTools.Larger<T>(a, b: T): T;
var held: T;
begin held := a; if held > b then Result := a else Result := b end;
begin
  writeln(TTools.Larger<integer>(1, 2));
  TTools.Larger<char>('a', 'b')
end.

// error[unsupported-feature]: a generic method is not supported
// status: 1
