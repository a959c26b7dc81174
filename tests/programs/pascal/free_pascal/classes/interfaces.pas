{$interfaces corba}
type
  INamed = interface ['{11111111-2222-3333-4444-555555555555}']
    function GetName: string;
    property Name: string read GetName;
  end;
  ISpeaker = interface(INamed) ['{11111111-2222-3333-4444-555555555556}']
    procedure Speak(times: integer = 1);
  end;
  IWalker = interface ['{11111111-2222-3333-4444-555555555557}'] procedure Go; end;
  TOwl = class(ISpeaker, IWalker)
    function GetName: string; virtual;
    procedure Speak(times: integer);
    procedure IWalker.Go = Fly;
    procedure Fly;
  end;
  TOwlet = class(TOwl) function GetName: string; override; end;
function TOwl.GetName: string; begin result := 'owl' end;
procedure TOwl.Speak(times: integer); begin writeln(GetName, ' hoots ', times) end;
procedure TOwl.Fly; begin writeln('flies') end;
function TOwlet.GetName: string; begin result := 'owlet' end;
procedure Greet(n: INamed); begin writeln('hello ', n.Name) end;
var s: ISpeaker; w: IWalker; o: TObject;
begin
  s := TOwl.Create; s.Speak; Greet(s);
  s := TOwlet.Create; s.Speak(2); Greet(s);
  o := TOwlet.Create; writeln(o is IWalker, TObject.Create is IWalker); w := o as IWalker; w.Go;
  w := nil; writeln(w = nil)
end.

// stdout: owl hoots 1
// stdout: hello owl
// stdout: owlet hoots 2
// stdout: hello owlet
// stdout: TRUEFALSE
// stdout: flies
// stdout: TRUE
