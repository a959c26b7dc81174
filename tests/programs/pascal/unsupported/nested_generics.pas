{$mode delphi}
type
  TTools<T> = class
    class function Larger<U>(a, b: U): U;
  end;
  TOuter = class
  type TInner<T> = record x: T end;
  end;
class function TTools<T>.Larger<U>(a, b: U): U;
var held: U;
begin held := a; if held > b then Result := a else Result := b end;
var inner: TOuter.TInner<char>;
begin
  inner.x := 'a';
  writeln(TTools<char>.Larger<integer>(1, 2))
end.

// error[unsupported-feature]: a generic method of a generic type is not supported
// error[unsupported-feature]: a generic type inside a type is not supported
// status: 1
