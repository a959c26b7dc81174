type TLoud = class(TInterfacedObject) destructor Destroy; override; end;
destructor TLoud.Destroy; begin writeln('released'); flush(output) end;
var kept: IUnknown;
begin
  kept := TLoud.Create;
  writeln('end')
end.

// run: --leaks
// stdout: end
// stdout: released
// stderr: No leaks: every object was disposed of.
