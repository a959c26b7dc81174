program types;
{$mode objfpc}{$H+}
type
  generic TPair<K, V> = record Key: K; Value: V end;
  generic TVector<T> = array of T;
  generic TTriple<T> = array[1..3] of T;
  generic TMapper<A, B> = function(const x: A): B;
  generic ISource<T> = interface function Next: T; end;

  generic TStack<T> = class
  type
    PNode = ^TNode;
    TNode = record Value: T; Below: PNode end;
  private
    FTop: PNode;
  public
    class var Made: integer;
    const Limits: array[0..1] of integer = (3, 4);
    constructor Create;
    procedure Push(const x: T); virtual;
    function Pop: T;
    function Copy: TStack;
  end;

  generic TLoudStack<T> = class(specialize TStack<T>)
    procedure Push(const x: T); override;
  end;

  TCounter = class(TInterfacedObject, specialize ISource<integer>)
    Count: integer;
    function Next: integer;
  end;

  generic TMaker<T: TCounter> = class
    class function Make: T;
  end;

  TIntegers = specialize TStack<integer>;
  TEntry = specialize TPair<string, integer>;

var pushes: integer;

constructor TStack.Create;
begin inc(Made) end;

procedure TStack.Push(const x: T);
var node: PNode;
  procedure link;
  var held: T;
  begin held := x; node^.Value := held; node^.Below := FTop; FTop := node end;
begin new(node); link; inc(pushes) end;

function TStack.Pop: T;
var node: PNode;
begin
  if FTop = nil then exit(Default(T));
  node := FTop; Pop := node^.Value; FTop := node^.Below; dispose(node)
end;

function TStack.Copy: TStack;
begin Result := TStack.Create; Result.Push(FTop^.Value) end;

procedure TLoudStack.Push(const x: T);
begin writeln('push ', x, ' ', sizeof(T)); inherited Push(x) end;

function TCounter.Next: integer;
begin inc(Count); Result := Count end;

class function TMaker.Make: T;
begin Result := T.Create; Result.Count := 40 end;

function Size(const s: string): integer;
begin Size := length(s) end;

procedure fill(s: specialize TStack<longint>);
var local: specialize TStack<char>;
begin
  s.Push(1); s.Push(2);
  local := specialize TStack<char>.Create; local.Push('c'); writeln(local.Pop)
end;

var
  numbers: TIntegers;
  entries: specialize TStack<TEntry>;
  entry: specialize TPair<string, integer>;
  words: specialize TVector<string>;
  triple: specialize TTriple<byte>;
  mapper: specialize TMapper<string, integer>;
  source: specialize ISource<integer>;
begin
  pushes := 0;
  numbers := specialize TLoudStack<integer>.Create;
  fill(numbers);
  writeln(numbers.Copy.Pop, numbers.Pop, numbers.Pop, numbers.Pop);
  entries := specialize TStack<TEntry>.Create;
  entry.Key := 'k'; entry.Value := 5;
  entries.Push(entry);
  writeln(entries.Pop.Key, '[', entries.Pop.Key, ']');
  writeln(TIntegers.Made, ' ', entries.Made, ' ', pushes, ' ', TIntegers.Limits[1]);
  setlength(words, 2); words[1] := 'four'; triple[3] := 9; mapper := @Size;
  writeln(mapper(words[1]), triple[3], numbers is specialize TLoudStack<integer>);
  source := specialize TMaker<TCounter>.Make;
  writeln(source.Next)
end.

// stdout: push 1 4
// stdout: push 2 4
// stdout: c
// stdout: 2210
// stdout: k[]
// stdout: 2 1 5 4
// stdout: 49TRUE
// stdout: 41
