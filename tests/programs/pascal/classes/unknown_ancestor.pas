uses Forms;
type
  TMain = class(TForm)
    Button: TButton;
    count: integer;
    procedure Click(Sender: TObject);
    procedure Paint; override;
  end;
procedure TMain.Click(Sender: TObject);
begin Caption := Button.Caption; Close; self.Width := 3; count := 'wrong' end;
procedure TMain.Paint; begin inherited Paint; inherited end;
var Main: TMain;
begin Application.CreateForm(TMain, Main); Main := TMain.Create(nil); Main.Show end.

// error[unsupported-feature]: the unit `Forms` is not supported
// error[type-mismatch]: an integer is needed here, but this is a string
// status: 1
