{$H+}
type
  TPoint = record x, y: integer end;
  TGrid = class
  private type TRow = array[0..2] of integer;
  private
    FCells: array[0..2] of TRow;
    FAt: TPoint;
    FNext: TGrid;
    FList: array of integer;
    function GetCell(r, c: integer): integer; virtual;
    procedure SetCell(r, c: integer; value: integer);
    function GetCorner(which: integer): integer;
    function GetNamed(const name: string): TGrid;
    class var FLimit: integer;
    class procedure SetLimit(n: integer); static;
  public
    type TMode = (Small, Large);
    var mode: TMode;
    property Cells[r, c: integer]: integer read GetCell write SetCell; default;
    property First: integer index 0 read GetCorner;
    property Last: integer index 2 read GetCorner;
    property At: TPoint read FAt write FAt;
    property Next: TGrid read FNext write FNext;
    property Named[const name: string]: TGrid read GetNamed;
    class property Limit: integer read FLimit write SetLimit;
  end;
  TLoud = class(TGrid)
    function GetCell(r, c: integer): integer; override;
    property Next;
  end;
function TGrid.GetCell(r, c: integer): integer; begin GetCell := FCells[r][c] end;
procedure TGrid.SetCell(r, c: integer; value: integer); begin FCells[r, c] := value + Limit end;
function TGrid.GetCorner(which: integer): integer; begin result := Cells[which, which] end;
function TGrid.GetNamed(const name: string): TGrid; begin if name = 'me' then result := self else result := Next end;
class procedure TGrid.SetLimit(n: integer); begin FLimit := n * 100 end;
function TLoud.GetCell(r, c: integer): integer; begin result := -inherited GetCell(r, c) end;
function Same(g: TGrid): TGrid; begin Same := g end;
var g: TGrid; p: TPoint; m: TGrid.TMode;
begin
  g := TGrid.Create; g.Next := TLoud.Create;
  g[0, 0] := 1; TGrid.Limit := 2; g.Cells[2, 2] := 3; g.Next[2, 2] := 4;
  g.Named['next'].Cells[0, 0] := g[0, 0] + g.Last;
  p.x := 5; p.y := 6; Same(g).At := p;
  SetLength(Same(g).FList, 2); Same(g).FList[1] := 7;
  m := TGrid.TMode.Large; g.mode := m;
  writeln(g.First, ' ', g.Last, ' ', g.Next.First, ' ', g.Named['me'].Next.Last, ' ', g.At.y, ' ', g.FList[1], ' ', g.mode, ' ', g.Limit)
end.

// stdout: 1 203 -404 -204 6 7 Large 200
