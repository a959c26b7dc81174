program methods;
{$mode delphi}
type
  TLog = class
    Lines: integer;
    procedure Show(n: integer); overload;
    procedure Show<T>(x: T); overload;
    procedure ShowBoth<A, B>(first: A; second: B);
    class function Larger<T>(a, b: T): T; static;
  end;

procedure TLog.Show(n: integer);
begin writeln('plain ', n) end;

procedure TLog.Show<T>(x: T);
begin inc(Lines); writeln(Lines, ': ', x) end;

procedure TLog.ShowBoth<A, B>(first: A; second: B);
begin writeln(first, second, Lines) end;

class function TLog.Larger<T>(a, b: T): T;
begin if a > b then Result := a else Result := b end;

var log: TLog;
begin
  log := TLog.Create;
  log.Show(1);
  log.Show<string>(TLog.Larger<string>('a', 'b'));
  log.Show<boolean>(true);
  log.ShowBoth<char, integer>('c', 3)
end.

// stdout: plain 1
// stdout: 1: b
// stdout: 2: TRUE
// stdout: c32
