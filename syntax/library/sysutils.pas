{ The part of the unit sysutils that is not built into blockscope. }
unit SysUtils;

{$mode objfpc}{$H+}

interface

type
  { The usual ancestor of the objects that are raised. }
  Exception = class
  private
    FMessage: string;
    FHelpContext: longint;
  public
    constructor Create(const Msg: string);
    { Makes the message with Format. }
    constructor CreateFmt(const Msg: string; const Args: array of const);
    constructor CreateHelp(const Msg: string; AHelpContext: longint);
    { The name of the class, and the message. }
    function ToString: string; override;
    property Message: string read FMessage write FMessage;
    property HelpContext: longint read FHelpContext write FHelpContext;
  end;

  ExceptClass = class of Exception;

  { An operation on a file has failed. }
  EInOutError = class(Exception)
  public
    { What IOResult would give. }
    ErrorCode: longint;
  end;

  EOSError = class(Exception)
  public
    ErrorCode: longint;
  end;

  { An error that the processor or the operating system finds. }
  EExternal = class(Exception);
  { An error in arithmetic on integers. }
  EIntError = class(EExternal);
  { `div` or `mod` by zero. }
  EDivByZero = class(EIntError);
  { A value or a subscript is outside its range. }
  ERangeError = class(EIntError);
  { The result of an operation does not fit in 64 bits. }
  EIntOverflow = class(EIntError);
  { An error in arithmetic on reals. }
  EMathError = class(EExternal);
  { An operation on reals has no result. }
  EInvalidOp = class(EMathError);
  { A real is divided by zero. }
  EZeroDivide = class(EMathError);
  { A real is too large. }
  EOverflow = class(EMathError);
  { A real is too close to zero. }
  EUnderflow = class(EMathError);
  { A nil pointer or object is used. }
  EAccessViolation = class(EExternal);
  { What Abort raises. }
  EAbort = class(Exception);
  { An abstract method is called. }
  EAbstractError = class(Exception);
  { The condition of an Assert is false. }
  EAssertionFailed = class(Exception);
  { A text cannot be converted, or a format does not fit its values. }
  EConvertError = class(Exception);
  { The object before `as` is not of that class. }
  EInvalidCast = class(Exception);
  { An argument is not valid. }
  EArgumentException = class(Exception);
  { An argument is nil. }
  EArgumentNilException = class(EArgumentException);
  { An argument is outside its range. }
  EArgumentOutOfRangeException = class(EArgumentException);
  { An object is not in the right state for an operation. }
  EInvalidOpException = class(Exception);
  { Code is still to be written. }
  ENotImplemented = class(Exception);
  { An object does not offer an operation. }
  ENotSupportedException = class(Exception);

  // Only a program itself raises these.
  EBusError = class(EAccessViolation);
  EControlC = class(EExternal);
  EExternalException = class(EExternal);
  EPrivilege = class(EExternal);
  EStackOverflow = class(EExternal);
  EHeapMemoryError = class(Exception);
  EInvalidPointer = class(EHeapMemoryError);
  EOutOfMemory = class(EHeapMemoryError);
  EFormatError = class(Exception);
  EIntfCastError = class(Exception);
  EFileNotFoundException = class(Exception);
  EDirectoryNotFoundException = class(Exception);
  EPathNotFoundException = class(Exception);
  EPathTooLongException = class(Exception);
  EObjectCheck = class(Exception);
  EPropReadOnly = class(Exception);
  EPropWriteOnly = class(Exception);
  EVariantError = class(Exception);

{ The exception that is being handled, or else nil. }
function ExceptObject: TObject;

{ Raises EAbort. }
procedure Abort;

{ Sets a variable of any class to nil, and frees the object that it held. }
procedure FreeAndNil(var Obj: TObject);

implementation

// For the names of this unit that are built into blockscope.
uses
  SysUtils;

constructor Exception.Create(const Msg: string);
begin
  FMessage := Msg;
end;

constructor Exception.CreateFmt(const Msg: string; const Args: array of const);
begin
  FMessage := Format(Msg, Args);
end;

constructor Exception.CreateHelp(const Msg: string; AHelpContext: longint);
begin
  FMessage := Msg;
  FHelpContext := AHelpContext;
end;

function Exception.ToString: string;
begin
  Result := ClassName + ': ' + FMessage;
end;

function ExceptObject: TObject;
begin
  Result := __ExceptObject();
end;

procedure Abort;
begin
  raise EAbort.Create('Operation aborted');
end;

{ The machine calls this when a handler needs the object of a run-time error. }
function NewErrorObject(Kind: ExceptClass; Message: string; Code: longint): Exception;
begin
  Result := Kind.Create(Message);
  if Result is EInOutError then
    EInOutError(Result).ErrorCode := Code;
end;

procedure FreeAndNil(var Obj: TObject);
var
  Old: TObject;
begin
  Old := Obj;
  Obj := nil;
  Old.Free;
end;

end.
