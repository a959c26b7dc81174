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
