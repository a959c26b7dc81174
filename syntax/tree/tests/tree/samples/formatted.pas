{$mode objfpc} {$H+}
program tour(input, output);
uses math;
label 9;
const
  size = 3;
  origin: record
    x, y: integer
  end = (x: 0; y: -1);
  primes: array[1..size] of byte = (2, 3, $5);
type
  colour = (red, green);
  link = ^cell;
  cell = packed record
    next: link;
    case tint: colour of
      red: (weight: real);
      green: ()
  end;
  action = procedure(n: integer);
var
  head: link;
  name: string[20] = 'it''s'#10;
  seen: set of 'a'..'z';

function later(n: integer): integer; forward;

(* Visits each element. *)
procedure each(var a: array[lo..hi: integer] of real; procedure visit(x: real));
var
  i: integer;

  procedure step;
  begin
    visit(a[i]) // by position
  end;

begin
  for i := lo to hi do
  begin
    step;
    if (i > 2) and not (name[i] in ['x', 'a'..'c']) then
      goto 9
    else
      i += 1
  end
end;

function later;
begin
  case n mod 3 of
    0, 1:
      if n > 0 then
        later := later(n - 1);
    2..4:
      begin
        later := 1.5e3
      end;
  else
    later := -n
  end
end;

begin
  new(head);
  with head^ do
  begin
    repeat
      weight := weight / 2
    until weight < 1;
    while next <> nil do
      next := next^.next
  end;
9:
  writeln(later(4):8, head^.weight:6:2)
end.
