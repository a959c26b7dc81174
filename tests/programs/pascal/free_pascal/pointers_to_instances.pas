program instances;
{$mode objfpc}{$H+}
uses sysutils;
type
  TAnimal = class
    legs: integer;
    function Name: string; virtual;
  end;
  TBird = class(TAnimal)
    data: array[0..3] of byte;
    function Name: string; override;
  end;
  PShape = ^TShape;
  TShape = object
    size: integer;
    constructor Init;
    function Area: integer; virtual;
    function Itself: PShape;
  end;
  PSquare = ^TSquare;
  TSquare = object(TShape)
    extra: integer;
    function Area: integer; virtual;
  end;
var
  items: array[0..2] of pointer;
  bird: TBird; thing: TObject; legs: PInteger;
  square: TSquare; made: PSquare; shape: PShape;
  buffer: array[0..7] of char;

function TAnimal.Name: string; begin Result := 'animal' end;
function TBird.Name: string; begin Result := 'bird' end;
constructor TShape.Init; begin size := 3 end;
function TShape.Area: integer; begin Result := 0 end;
function TShape.Itself: PShape; begin Result := @Self end;
function TSquare.Area: integer; begin Result := size * size end;

procedure Clear(var x); begin TObject(x).Free; TObject(x) := nil end;

procedure Show(const values: array of const);
begin writeln(values[0].VType, values[0].VObject.ClassName, values[1].VType, values[1].VClass.ClassName) end;

begin
  bird := TBird.Create; items[0] := bird; items[1] := pointer(TAnimal.Create); items[2] := nil;
  writeln(TAnimal(items[0]).Name, ' ', TAnimal(items[1]).Name, ' ', TObject(items[0]) is TBird);
  writeln(items[0] = pointer(bird), ' ', TObject(items[2]) = nil, ' ', TBird(PtrUInt(bird)) = bird);
  thing := TObject(PtrInt(-7)); writeln(PtrInt(thing), ' ', PtrInt(TObject(5)));
  legs := @bird.legs; legs^ := 2; Move(legs^, bird.data, 4); writeln(bird.legs, bird.data[0]);
  Show([bird, TAnimal]);
  TObject(items[1]).Free; Clear(bird); writeln(bird = nil);
  square.Init; shape := @square; writeln(shape^.Area, ' ', shape^.Itself^.Area, ' ', shape = square.Itself);
  new(made, Init); items[0] := made; shape := items[0];
  writeln(shape^.Area, ' ', shape^.Itself = shape, ' ', PSquare(shape) = made); dispose(made);
  writeln(StrPCopy(buffer, 'done'))
end.

// stdout: bird animal TRUE
// stdout: TRUE TRUE TRUE
// stdout: -7 5
// stdout: 22
// stdout: 7TBird8TAnimal
// stdout: TRUE
// stdout: 9 9 TRUE
// stdout: 9 TRUE TRUE
// stdout: done
