{$mode objfpc}{$H+}
uses sysutils;
type
  IVoice = interface procedure Speak; end;
  TOwl = class(TInterfacedObject, IVoice)
    Name: string;
    Mate: IVoice;
    constructor Create(const AName: string);
    destructor Destroy; override;
    procedure Speak;
  end;
  TPair = record left, right: IVoice end;

procedure ByValue(v: IVoice); begin v.Speak end;
procedure Ignore(v: IVoice); begin end;
procedure ByConst(const v: IVoice); begin v.Speak end;

constructor TOwl.Create(const AName: string); begin Name := AName; Ignore(Self) end;
destructor TOwl.Destroy; begin writeln('released ', Name); inherited end;
procedure TOwl.Speak; begin writeln(Name, ' ', RefCount) end;

function Make(const name: string): IVoice; begin Result := TOwl.Create(name) end;

procedure Locals(p: IVoice);
var a, b: IVoice;
begin
  a := TOwl.Create('a'); b := a; a := a; a.Speak; ByValue(a); ByConst(a);
  a := nil; b := Make('b'); b.Speak; b := nil;
  b := Make('b2'); a := Make('a2');
  Make('temporary').Speak;
  writeln('leaving')
end;

procedure Temporaries;
var i: integer;
begin
  for i := 1 to 2 do ByConst(Make('loop'));
  Make('next').Speak;
  with Make('with') do begin Make('inner').Speak; writeln('within') end;
  writeln('leaving')
end;

procedure Structures;
var x, y: TPair; fixed: array[1..2] of IVoice; list: array of IVoice; owl: TOwl; p: ^TPair; i: integer;
begin
  x.left := TOwl.Create('left'); y := x; x.left := nil; y.left.Speak;
  fixed[2] := TOwl.Create('fixed');
  for i := 0 to 2 do begin SetLength(list, i + 1); list[i] := TOwl.Create('item' + IntToStr(i)) end;
  SetLength(list, 2);
  owl := TOwl.Create('owner'); owl.Mate := TOwl.Create('mate'); owl.Free;
  new(p); p^.right := TOwl.Create('heap'); dispose(p);
  writeln('leaving')
end;

procedure Failing;
var v: IVoice;
begin v := TOwl.Create('unwound'); Abort end;

function Unfinished: IVoice;
begin Result := TOwl.Create('result'); Abort end;

procedure Calling;
var v: IVoice;
begin v := Unfinished end;

var g: IVoice;
begin
  Locals(TOwl.Create('parameter'));
  Temporaries;
  Structures;
  try Failing except writeln('handled') end;
  try Calling except writeln('handled') end;
  g := Make('global'); g := nil;
  writeln('cleared');
  writeln('end')
end.

// stdout: a 2
// stdout: a 3
// stdout: a 2
// stdout: released a
// stdout: b 1
// stdout: released b
// stdout: temporary 1
// stdout: leaving
// stdout: released temporary
// stdout: released parameter
// stdout: released a2
// stdout: released b2
// stdout: loop 1
// stdout: released loop
// stdout: loop 1
// stdout: released loop
// stdout: next 1
// stdout: released next
// stdout: inner 1
// stdout: within
// stdout: leaving
// stdout: released inner
// stdout: released with
// stdout: left 1
// stdout: released item2
// stdout: released owner
// stdout: released mate
// stdout: released heap
// stdout: leaving
// stdout: released left
// stdout: released fixed
// stdout: released item0
// stdout: released item1
// stdout: released unwound
// stdout: handled
// stdout: released result
// stdout: handled
// stdout: cleared
// stdout: end
// stdout: released global
