{$mode objfpc}{$modeswitch advancedrecords}{$modeswitch typehelpers}
unit Shapes experimental;

interface

uses SysUtils;

type
  TShape = class;
  TShapeClass = class of TShape;
  EShape = class(Exception);
  TNotify = procedure(Sender: TObject) of object;
  TCallback = function(var data; const args: array of const): integer; cdecl;
  TCount = type integer;
  TLatin = type AnsiString(1252);

  IDrawable = interface(IUnknown)
    ['{6B1E2A52-0D0C-4F7B-9A57-3D1C8E5F0A11}']
    procedure Draw;
  end;

  TShape = class abstract(TInterfacedObject, IDrawable)
  strict private
    FName: string;
    FSizes: array[0..2] of real;
    class var
      FCount: TCount;
  protected
    const
      Unnamed = 'shape';
    type
      TKind = (Round, Square);
    function GetSize(index: integer): real; virtual;
    procedure Paint; virtual; abstract;
    procedure IDrawable.Draw = Paint;
  public
    constructor Create(const name: string = Unnamed); overload;
    destructor Destroy; override;
    class function Count: TCount; static;
    property Sizes[index: integer]: real read GetSize; default;
  published
    property Name: string read FName write FName stored false;
  end;

  TPoint = record
  public
    x, y: integer;
    class operator +(const a, b: TPoint): TPoint;
  end;

  TCounter = object
    Total: integer;
    procedure Add(&type: integer);
  end;

  TTextHelper = type helper for string
    function Twice: string;
  end;

  generic TBox<T: class; U> = class
    Item: T;
  end;

  TBoxes = specialize TBox<specialize TBox<TShape, char>, integer>;

operator =(const a, b: TPoint) same: boolean;
generic function Larger<T>(a, b: T): T;
function Sine(x: double): double; cdecl; external 'm' name 'sin';

resourcestring
  SEmpty = 'no name'^M^J;

threadvar
  Depth: integer;

var
  Raw: file;
  Old: integer deprecated 'use Depth';
  Bytes: bitpacked array[0..31] of boolean absolute Old;
  Errno: integer; cvar; external;
  Hook: procedure; cdecl = nil;

implementation

constructor TShape.Create(const name: string);
begin
  inherited Create;
  if name = '' then
    raise EShape.Create(SEmpty) at @Sine, nil;
  FName := name;
end;

destructor TShape.Destroy;
begin
  try
    try
      (Self as IDrawable).Draw;
    except
      on e: EShape do
        writeln(e.Message);
      on Exception do
      begin
        raise;
      end;
    else
      halt;
    end;
  finally
    inherited;
  end;
end;

class function TShape.Count: TCount;
begin
  Result := specialize Larger<TCount>(FCount, 1);
end;

function TShape.GetSize(index: integer): real;
begin
  if Self is TShape then
    Result := FSizes[index];
end;

class operator TPoint.+(const a, b: TPoint): TPoint;
begin
  Result.x := a.x + b.x;
end;

procedure TCounter.Add(&type: integer); assembler;
asm
  { not the end }
  addl %esi, (%rdi)
end;

function TTextHelper.Twice: string;
begin
  Result := Self + Length(Self).ToString;
end;

operator =(const a, b: TPoint) same: boolean;
begin
  same := a.x = b.x;
end;

generic function Larger<T>(a, b: T): T;
begin
  Result := a;
end;

end.
