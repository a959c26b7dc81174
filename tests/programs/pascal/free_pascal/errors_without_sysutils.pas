{$mode objfpc}
var zero, i, n: integer; b: byte; a: array[1..3] of integer; p: ^integer; f: text; x: real;

procedure descend(depth: integer);
begin
  try
    if depth = 0 then n := 1 div zero else descend(depth - 1)
  finally
    write(depth, ' ')
  end
end;

function attempt(which: integer): boolean;
begin
  try
    case which of
      1: descend(3);
      2: b := 300 + zero;
      3: a[zero] := 1;
      4: p^ := 1;
      5: reset(f);
      6: readln(n);
      7: x := 1 / zero;
    end;
    exit(true)
  except
    exit(false)
  end
end;

begin
  zero := 0; b := 7; p := nil;
  assign(f, 'missing.txt');
  for i := 1 to 8 do writeln(attempt(i));
  writeln(b);
  for i := 1 to 3 do
    try
      try
        n := 1 div zero
      except
        if i = 1 then continue;
        if i = 2 then raise;
        try a[zero] := 1 finally write('finally ') end
      end
    except
      writeln('outer ', i)
    end
end.

// stdin: x
// stdout: 0 1 2 3 FALSE
// stdout: FALSE
// stdout: FALSE
// stdout: FALSE
// stdout: FALSE
// stdout: FALSE
// stdout: FALSE
// stdout: TRUE
// stdout: 7
// stdout: outer 2
// stdout: finally outer 3
