{ The part of the unit sysutils that is not built into blockscope. }
unit SysUtils;

{$mode objfpc}{$H+}

interface

{ Sets a variable of any class to nil, and frees the object that it held. }
procedure FreeAndNil(var Obj: TObject);

implementation

procedure FreeAndNil(var Obj: TObject);
var
  Old: TObject;
begin
  Old := Obj;
  Obj := nil;
  Old.Free;
end;

end.
