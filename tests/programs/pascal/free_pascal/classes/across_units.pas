uses animals;
type
  TCat = class(TAnimal)
    function Sound: string; override;
    procedure Feed(const what: string); overload;
  end;
  TAccess = class(TAnimal);
var FSecret: integer;
function TCat.Sound: string; begin FSecret := 9; result := 'mew' + Mood end;
procedure TCat.Feed(const what: string); begin writeln(what); Feed(length(what)) end;
var c: TCat; a: TAnimal;
begin
  c := TCat.Create; c.Feed('fish'); c.Feed(1); c.Speak; a := c;
  writeln(FSecret, TAccess(a).Mood); a.Free
end.
//- animals.pas
unit animals;
interface
type
  TAnimal = class
  private FSecret: integer;
  protected function Mood: string;
  public
    function Sound: string; virtual; abstract;
    procedure Feed(grams: integer); overload;
    procedure Speak;
  end;
implementation
function TAnimal.Mood: string; begin str(FSecret, result) end;
procedure TAnimal.Feed(grams: integer); begin inc(FSecret, grams) end;
procedure TAnimal.Speak; begin writeln(Sound) end;
end.

// stdout: fish
// stdout: mew5
// stdout: 95
