{$mode objfpc}{$H+}
uses sysutils;
type
  ELoud = class(Exception) destructor Destroy; override; end;
  ELouder = class(ELoud);
  TPart = class
    constructor Create(n: integer);
    destructor Destroy; override;
  end;

destructor ELoud.Destroy;
begin writeln('freed ', Message); inherited end;

constructor TPart.Create(n: integer);
begin if n < 0 then raise ELoud.Create('negative') end;

destructor TPart.Destroy;
begin writeln('part destroyed'); inherited end;

function leave: integer;
begin
  try raise ELoud.Create('left') except on E: ELoud do exit(length(E.Message)) end;
  result := 0
end;

var i: integer; kept: TObject; part: TPart; s: string;
begin
  for i := 1 to 4 do
    try
      case i of
        1: raise ELouder.Create('one');
        2: raise ELoud.CreateFmt('%s %d', ['number', i]);
        3: Abort;
        4: raise TObject.Create
      end
    except
      on E: ELouder do begin writeln('louder'); continue end;
      on ELoud do writeln('loud ', ExceptObject.ToString);
      on E: Exception do writeln(E.ClassName, ' ', E.Message);
      else writeln('other ', ExceptObject.ClassName)
    end;
  writeln(leave, ' ', ExceptObject = nil);
  try
    try raise ELoud.Create('again') except on E: Exception do begin E.Message := E.Message + '!'; raise end end
  except on E: ELoud do writeln('outer ', E.Message) end;
  try
    try raise ELoud.Create('first') except raise ELoud.Create('second') end
  except on E: ELoud do writeln('outer ', E.Message) end;
  try
    try raise ELoud.Create('passes') except on EAbort do writeln('wrong') end
  except
    try Abort except writeln(ExceptObject.ClassName) end;
    writeln(ExceptObject.ClassName)
  end;
  try raise ELoud.Create('kept') except kept := TObject(AcquireExceptionObject) end;
  writeln('still there');
  kept.Free;
  part := nil;
  try part := TPart.Create(-1) except writeln('failed ', part = nil) end;
  try part := TPart.Create(StrToInt('x')) except writeln('not begun') end;
  s := 'a';
  try s := s + 'b' + IntToStr(StrToInt(s)) except writeln(s) end;
  try
    try raise Exception.Create('replaced') finally raise ELoud.Create('by finally') end
  except on E: Exception do writeln(E.Message) end
end.

// stdout: louder
// stdout: freed one
// stdout: loud ELoud: number 2
// stdout: freed number 2
// stdout: EAbort Operation aborted
// stdout: other TObject
// stdout: freed left
// stdout: 4 TRUE
// stdout: outer again!
// stdout: freed again!
// stdout: freed first
// stdout: outer second
// stdout: freed second
// stdout: EAbort
// stdout: ELoud
// stdout: freed passes
// stdout: still there
// stdout: freed kept
// stdout: part destroyed
// stdout: failed TRUE
// stdout: freed negative
// stdout: not begun
// stdout: a
// stdout: by finally
// stdout: freed by finally
