{ An object outlives the call that made it. A method's frame reaches it through Self,
  and the method's static link is the program, which declares its class.

  blockscope trace examples/classes/animals.pas --at 31 }
program animals;

type
  TAnimal = class
    name: string;
    constructor Create(given: string);
    function Sound: string; virtual; abstract;
    procedure Speak;
  end;

  TDog = class(TAnimal)
    function Sound: string; override;
  end;

constructor TAnimal.Create(given: string);
begin
  name := given
end;

procedure TAnimal.Speak;
begin
  writeln(name, ' says ', Sound)
end;

function TDog.Sound: string;
begin
  Sound := 'woof'
end;

var
  pet: TAnimal;

begin
  pet := TDog.Create('Rex');
  pet.Speak;
  pet.Free
end.
