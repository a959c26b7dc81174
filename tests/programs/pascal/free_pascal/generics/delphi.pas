program delphi;
{$mode delphi}
type
  TBox = class
    function Describe: string; virtual;
  end;
  TBox<T> = class(TBox)
    Value: T;
    constructor Create(AValue: T);
    function Same(Other: TBox<T>): boolean;
    function Describe: string; override;
  end;
  TBox<A, B> = class(TBox<A>)
    Extra: B;
  end;
  TOption<T> = record
    Has: boolean;
    Value: T;
    class function Some(const x: T): TOption<T>; static;
    class operator Add(const a, b: TOption<T>): TOption<T>;
  end;

function TBox.Describe: string;
begin Result := 'plain' end;

constructor TBox<T>.Create(AValue: T);
begin Value := AValue end;

function TBox<T>.Same(Other: TBox<T>): boolean;
begin Result := Value = Other.Value end;

function TBox<T>.Describe: string;
begin Result := 'not ' + inherited Describe end;

class function TOption<T>.Some(const x: T): TOption<T>;
begin Result.Has := true; Result.Value := x end;

class operator TOption<T>.Add(const a, b: TOption<T>): TOption<T>;
begin Result := Some(a.Value + b.Value) end;

procedure Swap<T>(var a, b: T);
var held: T;
begin held := a; a := b; b := held end;

function Sum<T>(const items: array of T): T;
var item: T;
begin Result := Default(T); for item in items do Result := Result + item end;

var two: TBox<string, integer>; a, b: string; sum2: TOption<integer>;
begin
  two := TBox<string, integer>.Create('x');
  two.Extra := 3;
  writeln(two.Same(TBox<string>.Create('x')), two.Extra, two.Describe);
  a := 'a'; b := 'b';
  Swap<string>(a, b);
  writeln(a, b, Sum<integer>([1, 2, 3]), Sum<string>(['p', 'q']));
  sum2 := TOption<integer>.Some(2);
  sum2 := sum2 + sum2;
  writeln(sum2.Value)
end.

// stdout: TRUE3not plain
// stdout: ba6pq
// stdout: 4
