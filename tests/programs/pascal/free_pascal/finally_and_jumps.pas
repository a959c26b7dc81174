{$mode objfpc}
function twice(n: integer): integer;
begin
  result := 0;
  try
    try
      if n > 1 then exit(n);
      result := -1
    finally
      write('inner ');
      result := result * 2
    end;
    write('between ')
  finally
    writeln('outer')
  end
end;

var i, j: integer;
begin
  writeln(twice(1));
  writeln(twice(4));
  for i := 1 to 4 do
    try
      if i = 1 then continue;
      if i = 3 then break;
      for j := 1 to 3 do
        if j = 2 then break;
      write('body ')
    finally
      for j := 1 to 3 do
        if j = 2 then break;
      writeln('finally ', i, ' ', j)
    end;
  try
    halt
  finally
    writeln('not after halt')
  end
end.

// stdout: inner between outer
// stdout: -2
// stdout: inner outer
// stdout: 8
// stdout: finally 1 2
// stdout: body finally 2 2
// stdout: finally 3 2
