type
  TNotify = procedure(n: integer) of object;
  TQuery = function: integer of object;
  TButton = class
    FOnClick: TNotify;
    procedure Click;
    property OnClick: TNotify read FOnClick write FOnClick;
  end;
  TForm = class
    total: integer;
    procedure Handle(n: integer); virtual;
    function Sum: integer;
    class procedure Log(n: integer);
    procedure Wire(b: TButton);
  end;
  TDouble = class(TForm) procedure Handle(n: integer); override; end;
procedure TButton.Click; begin if Assigned(OnClick) then OnClick(5) else writeln('nobody') end;
procedure TForm.Handle(n: integer); begin inc(total, n) end;
function TForm.Sum: integer; begin Sum := total end;
class procedure TForm.Log(n: integer); begin writeln(ClassName, n) end;
procedure TForm.Wire(b: TButton); begin b.OnClick := @Handle end;
procedure TDouble.Handle(n: integer); begin inherited Handle(2 * n) end;
procedure Twice(const m: TNotify; other: TNotify = nil); begin m(1); m(2); writeln(other = nil) end;
var b: TButton; f: TForm; q: TQuery;
begin
  b := TButton.Create; f := TDouble.Create; b.Click;
  f.Wire(b); b.Click; b.OnClick(1); Twice(@f.Handle); Twice(@f.Log, b.OnClick);
  q := @f.Sum; writeln(q(), ' ', b.OnClick = @f.Handle);
  b.OnClick := nil; b.Click
end.

// stdout: nobody
// stdout: TRUE
// stdout: TDouble1
// stdout: TDouble2
// stdout: FALSE
// stdout: 18 TRUE
// stdout: nobody
