program collections_unit;
{$mode delphi}
uses SysUtils, Classes, Generics.Defaults, Generics.Collections;
type
  TPet = class
    Name: string;
    constructor Create(const AName: string);
    destructor Destroy; override;
  end;
  TPlace = record x, y: integer end;
  TSuit = (Clubs, Hearts);

constructor TPet.Create(const AName: string);
begin Name := AName end;
destructor TPet.Destroy;
begin writeln('bye ', Name); inherited end;

function ByLastDigit(constref a, b: integer): integer;
begin Result := a mod 10 - b mod 10 end;

procedure lists;
var numbers: TList<integer>; reals: TList<double>; pets: TObjectList<TPet>; pet: TPet; i: integer;
  words: TArray<string>;
begin
  numbers := TList<integer>.Create;
  for i := 1 to 14 do numbers.Add(i * i);
  numbers.Sort(TComparer<integer>.Construct(ByLastDigit));
  for i in numbers do write(i, ' ');
  numbers.Sort; numbers.Reverse; numbers.DeleteRange(1, 9); numbers.AddRange([5, 6]); numbers.Move(0, 2);
  for i in numbers.ToArray do write(i, ' ');
  writeln(numbers.Contains(5), numbers.IndexOf(6), numbers.Last, numbers.Count);
  try numbers[9] := 0 except on e: Exception do writeln(e.ClassName, e.Message) end;
  numbers.Free;
  reals := TList<double>.Create; reals.Add(2.5); reals.Add(-1); reals.Sort; writeln(reals[0]:0:1); reals.Free;
  pets := TObjectList<TPet>.Create;
  pet := TPet.Create('b');
  pets.Add(TPet.Create('a')); pets.Add(pet); pets.Add(TPet.Create('c'));
  writeln(pets.IndexOf(pet)); pets.Remove(pet); pets.Free;
  words := ['pear', 'fig', 'apple'];
  TArrayHelper<string>.Sort(words);
  writeln(words[0], words[2])
end;

procedure queues;
var stack: TStack<TSuit>; queue: TQueue<char>; c: char;
begin
  stack := TStack<TSuit>.Create; stack.Push(Clubs); stack.Push(Hearts);
  writeln(stack.Peek, stack.Pop, stack.Count); stack.Free;
  queue := TQueue<char>.Create;
  for c := 'a' to 'z' do begin queue.Enqueue(c); if odd(ord(c)) then write(queue.Dequeue) end;
  for c in queue do write(c);
  writeln(queue.Peek, queue.Count); queue.Free
end;

procedure tables;
var ages: TDictionary<string, integer>; seen: TDictionary<TPlace, boolean>; pair: TPair<string, integer>;
  owned: TObjectDictionary<integer, TPet>; odds: THashSet<integer>;
  place: TPlace; i, sum: integer; key: string;
begin
  ages := TDictionary<string, integer>.Create;
  for i := 1 to 100 do ages.Add(IntToStr(i), i);
  for i := 1 to 50 do ages.Remove(IntToStr(2 * i));
  ages.AddOrSetValue('1', 1000); ages['3'] := ages['3'] + 1;
  sum := 0;
  for pair in ages do sum := sum + pair.Value;
  for key in ages.Keys do sum := sum + length(key);
  for i in ages.Values do sum := sum + i;
  writeln(sum, ages.Count, ages.ContainsKey('2'), ages.ContainsValue(99), ages.TryGetValue('7', i), i);
  try writeln(ages['x']) except on e: EListError do writeln(e.Message) end;
  try ages['x'] := 1 except on e: EListError do writeln(e.Message) end;
  try ages.Add('1', 1) except on e: EListError do writeln(e.Message) end;
  ages.Free;
  seen := TDictionary<TPlace, boolean>.Create;
  place.x := 1; place.y := 2; seen.Add(place, true);
  write(seen.ContainsKey(place)); place.y := 3; writeln(seen.ContainsKey(place)); seen.Free;
  owned := TObjectDictionary<integer, TPet>.Create([doOwnsValues]);
  owned.Add(1, TPet.Create('x')); owned.Add(2, TPet.Create('y')); owned.Remove(1);
  writeln(owned[2].Name); owned.Free;
  odds := THashSet<integer>.Create;
  writeln(odds.Add(1), odds.Add(3), odds.Add(1), odds.Remove(1), odds.Contains(3), odds.Count); odds.Free
end;

begin lists; queues; tables end.

// stdout: 100 121 81 1 64 4 144 25 16 196 36 169 9 49 16 9 196 4 1 5 6 TRUE667
// stdout: EArgumentOutOfRangeExceptionArgument out of range
// stdout: -1.0
// stdout: 1
// stdout: bye b
// stdout: bye a
// stdout: bye c
// stdout: applepear
// stdout: HeartsHearts1
// stdout: abcdefghijklmnopqrstuvwxyzn13
// stdout: 709550FALSETRUETRUE7
// stdout: Dictionary key does not exist
// stdout: Item not found
// stdout: Duplicates not allowed in dictionary
// stdout: TRUEFALSE
// stdout: bye x
// stdout: y
// stdout: bye y
// stdout: TRUETRUEFALSETRUETRUE1
