type
  TVoice = class procedure Say(n: integer); function Loudness: integer; end;
  TAction = procedure;
  TChoir = class
    class var Lead: TVoice;
    class var Warm: TAction;
  end;
procedure TVoice.Say(n: integer); begin writeln('la ', n) end;
function TVoice.Loudness: integer; begin result := 7 end;
procedure Hum; begin writeln('mm') end;
begin
  TChoir.Lead := TVoice.Create; TChoir.Warm := @Hum;
  TChoir.Warm; TChoir.Warm(); TChoir.Lead.Say(TChoir.Lead.Loudness()); TChoir.Lead.Free
end.

// stdout: mm
// stdout: mm
// stdout: la 7
