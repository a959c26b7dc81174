unit Course.Stacks;

interface

uses SysUtils, Course.Base in 'lib/base.pas';

const
  Limit = 10;
type
  TStack = record
    Items: array[1..Limit] of Course.Base.TItem;
    Top: integer;
  end;

procedure Push(var s: TStack; item: TItem);
function Size(const s: TStack): integer; inline;

implementation

uses Math;

var
  Pushes: integer;

procedure Push(var s: TStack; item: TItem);
begin
  if s.Top < Limit then
  begin
    s.Top := s.Top + 1;
    s.Items[s.Top] := item;
  end;
end;

function Size(const s: TStack): integer;
begin
  Size := s.Top;
end;

initialization
  Pushes := 0;

finalization
  writeln(Pushes);

end.
