{$mode objfpc}
type
  TPlace = record x: integer end;
  generic TOwner<T: class> = class Item: T end;
  generic TPair<T> = record a, b: T end;
generic function Twice<T>(x: T): T;
begin Result := x + x end;
generic function Four<T>(x: T): T;
begin Result := specialize Twice<T>(specialize Twice<T>(x)) end;
generic procedure Broken<T>(x: T);
begin writeln(missing) end;
var
  owner: specialize TOwner<integer>;
  bare: TPair;
  many: specialize TPair<char, char>;
  plain: specialize TPlace<char>;
  numbers: specialize TPair<integer>;
  letters: specialize TPair<char>;
  place: TPlace;
begin
  numbers := letters;
  specialize Broken<char>('a');
  writeln(specialize Four<integer>(1));
  place := specialize Four<TPlace>(place)
end.

// error[undeclared-name]: `missing` is not declared
// error[type-mismatch]: in `TOwner<integer>`: `integer` does not meet `T: class`
// error[argument-count]: `TPair` is generic, and needs 1 type between `<` and `>`
// error[argument-count]: `TPair` is generic, and needs 1 type between `<` and `>`
// error[misused-name]: `TPlace` is a type, not a generic
// error[type-mismatch]: a value of type `TPair<integer>` is needed here, but this is a value of type `TPair<char>`
// error[type-mismatch]: in `Twice<TPlace>`: `+` cannot combine a value of type `TPlace` with another
// status: 1
