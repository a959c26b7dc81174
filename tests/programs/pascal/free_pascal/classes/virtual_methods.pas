{$H+}
uses sysutils;
type
  TShape = class;
  TShapeClass = class of TShape;
  TShape = class
  private
    FName: string;
    class var FCount: integer;
  public
    const Corners = 0;
    constructor Create(const AName: string); virtual;
    destructor Destroy; override;
    function Area: real; virtual; abstract;
    function Describe: string; virtual;
    class function Kind: string; virtual;
    class function Made: integer; static;
    function ToString: string; override;
    property Name: string read FName;
  end;
  TSquare = class(TShape)
    side: integer;
    constructor Create(const AName: string); override;
    function Area: real; override;
    function Describe: string; override;
    class function Kind: string; override;
    procedure AfterConstruction; override;
  end;
  TCube = class(TSquare)
    function Area: real; override;
    destructor Destroy; override;
  end;
constructor TShape.Create(const AName: string); begin inherited Create; FName := AName; inc(FCount) end;
destructor TShape.Destroy; begin writeln('free ', Name); inherited end;
function TShape.Describe: string;
  function Inner: string; begin Inner := Kind + ' ' + FName end;
begin Describe := Inner + ' ' + IntToStr(round(Area)) end;
class function TShape.Kind: string; begin result := 'shape ' + ClassName end;
class function TShape.Made: integer; begin result := FCount + Corners end;
function TShape.ToString: string; begin result := '<' + inherited ToString + '>' end;
constructor TSquare.Create(const AName: string); begin inherited; side := 3 end;
function TSquare.Area: real; begin result := sqr(side) end;
function TSquare.Describe: string; begin result := '[' + inherited Describe + ']' end;
class function TSquare.Kind: string; begin result := 'square of ' + inherited Kind end;
procedure TSquare.AfterConstruction; begin writeln('made ', self.side) end;
function TCube.Area: real; begin result := 6 * inherited Area end;
destructor TCube.Destroy; begin write('cube: '); inherited Destroy end;
const Kinds: array[1..2] of TShapeClass = (TSquare, TCube);
var shapes: array of TShape; s: TShape; i: integer; c: TClass;
begin
  SetLength(shapes, 2);
  for i := 1 to 2 do shapes[i - 1] := Kinds[i].Create('s' + IntToStr(i));
  for s in shapes do writeln(s.Describe, ' ', s is TCube, ' ', s is TSquare, ' ', s.ToString);
  TSquare(shapes[0]).side := 4; (shapes[1] as TCube).side += 1;
  with shapes[0] do writeln(Name, ' ', Area:0:0, ' ', shapes[1].Area:0:0, ' ', TShape.Made);
  c := shapes[1].ClassType;
  while c <> nil do begin write(c.ClassName, ' ', c.InheritsFrom(TShape), ' '); c := c.ClassParent end;
  writeln(shapes[0].ClassType = TSquare, shapes[0] = shapes[1], Kinds[2].Kind);
  shapes[0].Free; FreeAndNil(shapes[1]); shapes[1].Free;
  writeln(assigned(shapes[1]), shapes[1] is TShape);
  with TCube.Create('brief') do begin side := 1; writeln(Area:0:0); Free end
end.

// stdout: made 3
// stdout: made 3
// stdout: [square of shape TSquare s1 9] FALSE TRUE <TSquare>
// stdout: [square of shape TCube s2 54] TRUE TRUE <TCube>
// stdout: s1 16 96 2
// stdout: TCube TRUE TSquare TRUE TShape TRUE TObject FALSE TRUEFALSEsquare of shape TCube
// stdout: free s1
// stdout: cube: free s2
// stdout: FALSEFALSE
// stdout: made 3
// stdout: 6
// stdout: cube: free brief
