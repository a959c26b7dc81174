type
  PBell = ^TBell;
  TBell = object
    times: integer;
    constructor Init(n: integer);
    destructor Done; virtual;
    function Tone: string; virtual;
    procedure Ring;
  end;
  PGong = ^TGong;
  TGong = object(TBell)
    echo: string;
    constructor Init(n: integer; e: string);
    function Tone: string; virtual;
  end;
  TCounter = object
  private
    n: integer;
  public
    procedure Add(k: integer);
    function Plus(other: TCounter): TCounter;
  end;
constructor TBell.Init(n: integer); begin times := n end;
destructor TBell.Done; begin writeln('done ', times) end;
function TBell.Tone: string; begin Tone := 'ding' end;
procedure TBell.Ring; var i: integer; begin for i := 1 to times do write(Tone, ' '); writeln end;
constructor TGong.Init(n: integer; e: string); begin TBell.Init(n); echo := e end;
function TGong.Tone: string; begin Tone := inherited Tone + echo end;
procedure TCounter.Add(k: integer); begin n := n + k end;
function TCounter.Plus(other: TCounter): TCounter; begin Plus := self; Plus.Add(other.n) end;
procedure ByReference(var b: TBell); begin b.Ring; inc(b.times) end;
procedure ByConstant(const b: TBell); begin writeln(b.Tone) end;
var p: PBell; q: PGong; g: TGong; b: TBell; c: TCounter; all: array[1..2] of TGong;
begin
  p := new(PGong, Init(2, '-dong')); p^.Ring; writeln(PGong(p)^.echo); dispose(p, Done);
  new(p, Init(1)); with p^ do Ring; dispose(p, Done);
  new(q); q^.Init(1, '!'); p := q; p^.Ring; writeln(p = PBell(q)); dispose(q);
  g.Init(1, '?'); ByReference(g); ByConstant(g); b.Init(5); b := g; b.Ring; g.Done;
  all[2].Init(1, '2'); all[2].Ring;
  c.n := 1; c.Add(2); writeln(c.Plus(c).Plus(c).n, ' ', c.n)
end.

// stdout: "ding-dong ding-dong \n"
// stdout: -dong
// stdout: done 2
// stdout: "ding \n"
// stdout: done 1
// stdout: "ding! \n"
// stdout: TRUE
// stdout: "ding? \n"
// stdout: ding?
// stdout: "ding ding \n"
// stdout: done 2
// stdout: "ding2 \n"
// stdout: 9 3
