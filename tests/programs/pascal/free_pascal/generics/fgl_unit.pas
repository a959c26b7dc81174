program fgl_unit;
{$mode objfpc}{$H+}
uses SysUtils, fgl;
type
  TPet = class
    Name: string;
    constructor Create(const AName: string);
    destructor Destroy; override;
  end;
  TPlace = record x, y: integer end;
  TNumbers = specialize TFPGList<integer>;
  TPets = specialize TFPGObjectList<TPet>;
  TStock = specialize TFPGMap<string, integer>;
  TPlaces = class(specialize TFPGMap<char, TPlace>) end;

constructor TPet.Create(const AName: string);
begin Name := AName end;
destructor TPet.Destroy;
begin writeln('bye ', Name); inherited end;

function ByLastDigit(const a, b: integer): integer;
begin Result := a mod 10 - b mod 10 end;

var numbers: TNumbers; pets: TPets; stock: TStock; places: TPlaces; place: TPlace; i: integer;
begin
  numbers := TNumbers.Create;
  for i := 1 to 14 do numbers.Add(i * i);
  numbers.Sort(@ByLastDigit);
  numbers.Move(0, 3); numbers.Insert(1, 7); numbers.Delete(5);
  for i in numbers do write(i, ' ');
  writeln(numbers.IndexOf(49), numbers.Remove(7), numbers.First, numbers.Last, numbers.Count);
  try writeln(numbers[40]) except on e: EListError do writeln(e.Message) end;
  numbers.Free;

  pets := TPets.Create;
  pets.Add(TPet.Create('a')); pets.Add(TPet.Create('b')); pets.Add(TPet.Create('c'));
  pets.Delete(1);
  writeln(pets[1].Name);
  pets.Free;

  stock := TStock.Create;
  stock['nails'] := 40; stock['bolts'] := 7; stock.Add('axes', 1); stock['bolts'] := stock['bolts'] + 1;
  writeln(stock.Keys[0], stock.IndexOf('axes'), stock.IndexOfData(8));
  stock.Sorted := true;
  stock.Add('files', 2); stock.Remove('axes');
  for i := 0 to stock.Count - 1 do writeln(stock.Keys[i], '=', stock.Data[i]);
  writeln(stock.Find('glue', i), i, stock.TryGetData('nails', i), i);
  stock.Free;

  places := TPlaces.Create;
  place.x := 1; place.y := 2; places['p'] := place;
  writeln(places['p'].y);
  places.Free
end.

// stdout: 121 7 81 1 100 4 144 25 16 196 36 169 9 49 1311214913
// stdout: List index (40) out of bounds
// stdout: bye b
// stdout: c
// stdout: bye a
// stdout: bye c
// stdout: nails21
// stdout: bolts=8
// stdout: files=2
// stdout: nails=40
// stdout: FALSE2TRUE40
// stdout: 2
