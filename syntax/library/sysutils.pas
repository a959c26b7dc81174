{ The part of the unit sysutils that is not built into blockscope. }
unit SysUtils;

{$mode objfpc}{$H+}{$modeswitch typehelpers}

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

type
  { A dynamic array of strings. }
  TStringArray = array of string;
  { A dynamic array of characters. }
  TCharArray = array of char;
  { A dynamic array of bytes. }
  TBytes = array of byte;
  { A large array, for looking at memory as bytes. }
  TByteArray = array[0..32767] of byte;
  { A pointer for looking at memory as bytes. }
  PByteArray = ^TByteArray;
  { A set of characters. }
  TSysCharSet = set of char;
  { The name of a file. }
  TFileName = string;
  { A procedure without parameters. }
  TProcedure = procedure;
  { A set of `rfReplaceAll` and `rfIgnoreCase`. }
  TReplaceFlags = set of 0..1;
  { One of `ffGeneral`, `ffExponent`, `ffFixed`, `ffNumber` and `ffCurrency`. }
  TFloatFormat = 0..4;
  { Which empty parts `Split` leaves out. }
  TStringSplitOptions = (None, ExcludeEmpty, ExcludeLastEmpty);

{ Text }

{ Whether the strings are equal. }
function SameStr(const S1, S2: string): boolean;
{ Whether the strings are equal. }
function AnsiSameStr(const S1, S2: string): boolean;
{ Whether the strings are equal, ignoring case. }
function AnsiSameText(const S1, S2: string): boolean;
{ Whether the character is in the set. }
function CharInSet(Ch: char; const CSet: TSysCharSet): boolean;
{ Adds `S` to the end of `Dest`. }
procedure AppendStr(var Dest: string; const S: string);
{ The string between two quotes, with each quote inside it doubled. }
function AnsiQuotedStr(const S: string; Quote: char): string;
{ The text inside the quotes that the string starts with, or else the whole string. }
function AnsiDequotedStr(const S: string; AQuote: char): string;
{ Whether `S[Index]` is one of the delimiters. }
function IsDelimiter(const Delimiters, S: string; Index: SizeInt): boolean;
{ The position of the last of the delimiters in `S`, or 0. }
function LastDelimiter(const Delimiters, S: string): SizeInt;
{ Whether the text has the form of a Pascal name. }
function IsValidIdent(const Ident: string): boolean;
{ The text with every kind of line break changed to `LineEnding`. }
function AdjustLineBreaks(const S: string): string;
{ The bytes of a string. }
function BytesOf(const Val: string): TBytes;
{ The string that has these bytes. }
function StringOf(const Bytes: TBytes): string;

{ Conversions }

{ `-1` or `0`, or with `UseBoolStrs`, `True` or `False`. }
function BoolToStr(B: boolean; UseBoolStrs: boolean = False): string;
{ `TrueS` if `B` is true, otherwise `FalseS`. }
function BoolToStr(B: boolean; const TrueS, FalseS: string): string;
{ Reads `true`, `false` or a number into `Value`. Returns whether that worked. }
function TryStrToBool(const S: string; out Value: boolean): boolean;
{ Converts `true`, `false` or a number to a Boolean value. }
function StrToBool(const S: string): boolean;
{ The same as `StrToBool`, but returns `Default` for any other text. }
function StrToBoolDef(const S: string; Default: boolean): boolean;
{ Converts `S` to an `int64`. Returns `Default` if it is not one. }
function StrToInt64Def(const S: string; Default: int64): int64;
{ Converts `S` to a `qword` in `Value`. Returns whether that worked. }
function TryStrToQWord(const S: string; out Value: qword): boolean;
{ Converts `S` to a `qword`. It is an error if it is not one. }
function StrToQWord(const S: string): qword;
{ Converts `S` to a `qword`. Returns `Default` if it is not one. }
function StrToQWordDef(const S: string; Default: qword): qword;
{ The same as `StrToQWord`. }
function StrToUInt64(const S: string): qword;
{ Converts `S` to a `dword` in `Value`. Returns whether that worked. }
function TryStrToDWord(const S: string; out Value: dword): boolean;
{ Converts `S` to a `dword`. It is an error if it is not one. }
function StrToDWord(const S: string): dword;
{ Converts `S` to a `dword`. Returns `Default` if it is not one. }
function StrToDWordDef(const S: string; Default: dword): dword;
{ The same as `StrToDWord`. }
function StrToUInt(const S: string): cardinal;
{ The number as text, in base 10. }
function UIntToStr(Value: qword): string;

{ Format settings }

type
  { A name for each month. }
  TMonthNameArray = array[1..12] of string;
  { A name for each day of the week, from Sunday on. }
  TWeekNameArray = array[1..7] of string;

  { How numbers, dates and times are written and read. }
  TFormatSettings = record
    ThousandSeparator, DecimalSeparator, DateSeparator, TimeSeparator, ListSeparator: char;
    CurrencyDecimals: byte;
    CurrencyString, ShortDateFormat, LongDateFormat, ShortTimeFormat, LongTimeFormat: string;
    TimeAMString, TimePMString: string;
    ShortMonthNames, LongMonthNames: TMonthNameArray;
    ShortDayNames, LongDayNames: TWeekNameArray;
    TwoDigitYearCenturyWindow: word;
  end;

var
  { The settings of every routine that is not given others. It is also called `FormatSettings`. }
  DefaultFormatSettings: TFormatSettings = (
    ThousandSeparator: ','; DecimalSeparator: '.'; DateSeparator: '-'; TimeSeparator: ':';
    ListSeparator: ','; CurrencyDecimals: 2; CurrencyString: '$';
    ShortDateFormat: 'd/m/y'; LongDateFormat: 'dd" "mmmm" "yyyy';
    ShortTimeFormat: 'hh:nn'; LongTimeFormat: 'hh:nn:ss'; TimeAMString: 'AM'; TimePMString: 'PM';
    ShortMonthNames: ('Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov',
      'Dec');
    LongMonthNames: ('January', 'February', 'March', 'April', 'May', 'June', 'July', 'August',
      'September', 'October', 'November', 'December');
    ShortDayNames: ('Sun', 'Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat');
    LongDayNames: ('Sunday', 'Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday');
    TwoDigitYearCenturyWindow: 50);

{ The number as text, with no more digits than it needs. }
function FloatToStr(Value: extended): string;
{ The number as text, with no more digits than it needs. }
function FloatToStr(Value: single): string;
{ The number as text, with no more digits than it needs. }
function FloatToStr(Value: int64): string;
{ The number as text, with the separator of the settings. }
function FloatToStr(Value: extended; const Settings: TFormatSettings): string;
{ The number as text, in a format such as `ffFixed`. }
function FloatToStrF(Value: extended; Format: TFloatFormat; Precision, Digits: integer): string;
{ The number as text, in a format such as `ffFixed`, with the separators of the settings. }
function FloatToStrF(Value: extended; Format: TFloatFormat; Precision, Digits: integer;
  const Settings: TFormatSettings): string;
{ The number as text, formatted by a pattern such as `0.00`. }
function FormatFloat(const Format: string; Value: extended): string;
{ The number as text, formatted by a pattern, with the separators of the settings. }
function FormatFloat(const Format: string; Value: extended;
  const Settings: TFormatSettings): string;
{ The pattern, with each placeholder such as `%d` replaced by a value. }
function Format(const Fmt: string; const Args: array of const): string;
{ The same, with the separators of the settings. }
function Format(const Fmt: string; const Args: array of const;
  const Settings: TFormatSettings): string;
{ Stores the result of `Format` in `Res`. }
procedure FmtStr(var Res: string; const Fmt: string; const Args: array of const);
{ Converts `S`, with the separator of the settings, to a real. Returns whether that worked. }
function TryStrToFloat(const S: string; out Value: double;
  const Settings: TFormatSettings): boolean;
{ Converts `S` to a real in `Value`. Returns whether that worked. }
function TryStrToFloat(const S: string; out Value: double): boolean;
{ The same for an `extended`. }
function TryStrToFloat(const S: string; out Value: extended;
  const Settings: TFormatSettings): boolean;
{ The same for an `extended`. }
function TryStrToFloat(const S: string; out Value: extended): boolean;
{ The same for a `single`. }
function TryStrToFloat(const S: string; out Value: single): boolean;
{ Converts `S` to a real. It is an error if `S` is not a number. }
function StrToFloat(const S: string): extended;
{ The same, with the separator of the settings. }
function StrToFloat(const S: string; const Settings: TFormatSettings): extended;
{ Converts `S` to a real. Returns `Default` if `S` is not a number. }
function StrToFloatDef(const S: string; Default: extended): extended;
{ The same, with the separator of the settings. }
function StrToFloatDef(const S: string; Default: extended;
  const Settings: TFormatSettings): extended;
{ An amount of money as text. }
function CurrToStr(Value: currency): string;
{ An amount of money as text, in a format such as `ffCurrency`. }
function CurrToStrF(Value: currency; Format: TFloatFormat; Digits: integer): string;
{ The same, with the separators of the settings. }
function CurrToStrF(Value: currency; Format: TFloatFormat; Digits: integer;
  const Settings: TFormatSettings): string;
{ An amount of money as text, formatted by a pattern such as `0.00`. }
function FormatCurr(const Format: string; Value: currency): string;
{ Converts `S` to an amount of money. It is an error if `S` is not a number. }
function StrToCurr(const S: string): currency;
{ Converts `S` to an amount of money. Returns `Default` if `S` is not a number. }
function StrToCurrDef(const S: string; Default: currency): currency;
{ Converts `S` to an amount of money. Returns whether that worked. }
function TryStrToCurr(const S: string; out Value: currency): boolean;

{ Dates and times }

type
  { The number of days in each month. }
  TDayTable = array[1..12] of word;

  { The parts of a date and time. }
  TSystemTime = record
    Year, Month, Day, DayOfWeek, Hour, Minute, Second, MilliSecond: word;
  end;

  { The milliseconds since midnight, and the days since the year 1 began. }
  TTimeStamp = record
    Time, Date: longint;
  end;

const
  { The hours in a day. }
  HoursPerDay = 24;
  { The minutes in an hour. }
  MinsPerHour = 60;
  { The seconds in a minute. }
  SecsPerMin = 60;
  { The milliseconds in a second. }
  MSecsPerSec = 1000;
  { The minutes in a day. }
  MinsPerDay = 1440;
  { The seconds in an hour. }
  SecsPerHour = 3600;
  { The seconds in a day. }
  SecsPerDay = 86400;
  { The milliseconds in a day. }
  MSecsPerDay = 86400000;
  { The days from the start of the year 1 to the date 0. }
  DateDelta = 693594;
  { The date of 1 January 1970. }
  UnixDateDelta = 25569;
  { The first date. }
  MinDateTime = -693593.0;
  { The last date and time. }
  MaxDateTime = 2958465.99999;
  { The days in each month, in an ordinary year and in a leap year. }
  MonthDays: array[boolean] of TDayTable = (
    (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31),
    (31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31));

{ Makes a date from its parts. Returns whether there is such a date. }
function TryEncodeDate(Year, Month, Day: word; out Date: TDateTime): boolean;
{ Makes a time of day from its parts. Returns whether there is such a time. }
function TryEncodeTime(Hour, Min, Sec, MSec: word; out Time: TDateTime): boolean;
{ The date with these parts. It is an error if there is none. }
function EncodeDate(Year, Month, Day: word): TDateTime;
{ The time of day with these parts. It is an error if there is none. }
function EncodeTime(Hour, Minute, Second, MilliSecond: word): TDateTime;
{ The date of one value with the time of day of another. }
function ComposeDateTime(Date, Time: TDateTime): TDateTime;
{ Changes the date, and keeps the time of day. }
procedure ReplaceDate(var DateTime: TDateTime; NewDate: TDateTime);
{ Changes the time of day, and keeps the date. }
procedure ReplaceTime(var DateTime: TDateTime; NewTime: TDateTime);
{ 1 for Sunday, up to 7 for Saturday. }
function DayOfWeek(DateTime: TDateTime): integer;
{ Splits a date into its parts and its day of the week. Returns whether it is in a leap year. }
function DecodeDateFully(DateTime: TDateTime; out Year, Month, Day, DOW: word): boolean;
{ The same day some months later, or the last day of that month if it is shorter. }
function IncMonth(DateTime: TDateTime; NumberOfMonths: integer = 1): TDateTime;
{ The year of today's date. }
function CurrentYear: word;
{ The time of day. }
function GetTime: TDateTime;
{ A count of milliseconds, for measuring time. }
function GetTickCount: longword;
{ Splits a date and time into a record. }
procedure DateTimeToSystemTime(DateTime: TDateTime; out SystemTime: TSystemTime);
{ The date and time in a record. }
function SystemTimeToDateTime(const SystemTime: TSystemTime): TDateTime;
{ The parts of the current date and time. }
procedure GetLocalTime(var SystemTime: TSystemTime);
{ A date and time as a number of days and of milliseconds. }
function DateTimeToTimeStamp(DateTime: TDateTime): TTimeStamp;
{ The date and time of a time stamp. }
function TimeStampToDateTime(const TimeStamp: TTimeStamp): TDateTime;
{ The milliseconds since the year 1 began. }
function TimeStampToMSecs(const TimeStamp: TTimeStamp): int64;
{ A date or time as text, formatted by a pattern such as `yyyy-mm-dd hh:nn`. }
function FormatDateTime(const FormatStr: string; DateTime: TDateTime): string;
{ The same, with the names and separators of the settings. }
function FormatDateTime(const FormatStr: string; DateTime: TDateTime;
  const Settings: TFormatSettings): string;
{ Stores the result of `FormatDateTime` in `Res`. }
procedure DateTimeToString(out Res: string; const FormatStr: string; DateTime: TDateTime);
{ A date as text. }
function DateToStr(Date: TDateTime): string;
{ A date as text, in the format of the settings. }
function DateToStr(Date: TDateTime; const Settings: TFormatSettings): string;
{ A time as text. }
function TimeToStr(Time: TDateTime): string;
{ A time as text, in the format of the settings. }
function TimeToStr(Time: TDateTime; const Settings: TFormatSettings): string;
{ A date and time as text. }
function DateTimeToStr(DateTime: TDateTime): string;
{ A date and time as text, in the format of the settings. }
function DateTimeToStr(DateTime: TDateTime; const Settings: TFormatSettings): string;
{ Converts `S` to a date. It is an error if it is not one. }
function StrToDate(const S: string): TDateTime;
{ The same, in the format of the settings. }
function StrToDate(const S: string; const Settings: TFormatSettings): TDateTime;
{ Converts `S` to a date. Returns `Default` if it is not one. }
function StrToDateDef(const S: string; Default: TDateTime): TDateTime;
{ Converts `S` to a date. Returns whether that worked. }
function TryStrToDate(const S: string; out Value: TDateTime): boolean;
{ The same, in the format of the settings. }
function TryStrToDate(const S: string; out Value: TDateTime;
  const Settings: TFormatSettings): boolean;
{ Converts `S` to a time of day. It is an error if it is not one. }
function StrToTime(const S: string): TDateTime;
{ The same, in the format of the settings. }
function StrToTime(const S: string; const Settings: TFormatSettings): TDateTime;
{ Converts `S` to a time of day. Returns `Default` if it is not one. }
function StrToTimeDef(const S: string; Default: TDateTime): TDateTime;
{ Converts `S` to a time of day. Returns whether that worked. }
function TryStrToTime(const S: string; out Value: TDateTime): boolean;
{ The same, in the format of the settings. }
function TryStrToTime(const S: string; out Value: TDateTime;
  const Settings: TFormatSettings): boolean;
{ Converts `S` to a date and time. It is an error if it is not one. }
function StrToDateTime(const S: string): TDateTime;
{ The same, in the format of the settings. }
function StrToDateTime(const S: string; const Settings: TFormatSettings): TDateTime;
{ Converts `S` to a date and time. Returns `Default` if it is not one. }
function StrToDateTimeDef(const S: string; Default: TDateTime): TDateTime;
{ Converts `S` to a date and time. Returns whether that worked. }
function TryStrToDateTime(const S: string; out Value: TDateTime): boolean;
{ The same, in the format of the settings. }
function TryStrToDateTime(const S: string; out Value: TDateTime;
  const Settings: TFormatSettings): boolean;
{ Converts `S` to a date whose parts have the order of a pattern such as `y/m/d`. }
function StrToDate(const S, UseFormat: string; Separator: char): TDateTime;
{ Converts `S` to a date that has this separator. }
function StrToDate(const S: string; Separator: char): TDateTime;

{ Files }

const
  { The character between the folders of a path. }
  PathDelim = '/';
  { The character between the paths of a list. }
  PathSep = ':';
  { Opens a file for reading. }
  fmOpenRead = 0;
  { Opens a file for writing. }
  fmOpenWrite = 1;
  { Opens a file for reading and writing. }
  fmOpenReadWrite = 2;
  { A way to share a file. In blockscope files are not locked. }
  fmShareCompat = $00;
  { A way to share a file. In blockscope files are not locked. }
  fmShareExclusive = $10;
  { A way to share a file. In blockscope files are not locked. }
  fmShareDenyWrite = $20;
  { A way to share a file. In blockscope files are not locked. }
  fmShareDenyRead = $30;
  { A way to share a file. In blockscope files are not locked. }
  fmShareDenyNone = $40;
  { An attribute of files. In blockscope no file has it. }
  faReadOnly = $01;
  { The attribute of a file whose name starts with a dot. }
  faHidden = $02;
  { An attribute of files. In blockscope no file has it. }
  faSysFile = $04;
  { An attribute of files. In blockscope no file has it. }
  faVolumeId = $08;
  { The attribute of a folder. }
  faDirectory = $10;
  { An attribute that every file has. }
  faArchive = $20;
  { Makes `FindFirst` find files with any attributes. }
  faAnyFile = $1FF;

type
  { A file or folder that `FindFirst` or `FindNext` has found. }
  TSearchRec = record
    { The name, without the folder. }
    Name: string;
    { The size in bytes. }
    Size: int64;
    { The sum of its attributes, such as `faDirectory`. }
    Attr: longint;
    { The attributes of the files that the search leaves out. }
    ExcludeAttr: longint;
    { The pattern of the names. }
    FindMask: string;
    { The folder's entries. }
    FindEntries: TStringArray;
    { The number of entries that the search has looked at. }
    FindPosition: SizeInt;
  end;

{ A path without its folders. }
function ExtractFileName(const FileName: string): string;
{ The folders of a path, with the last `/`. }
function ExtractFilePath(const FileName: string): string;
{ The folders of a path, without the last `/`. }
function ExtractFileDir(const FileName: string): string;
{ The ending of a file's name, with its dot. }
function ExtractFileExt(const FileName: string): string;
{ A file's name with another ending. }
function ChangeFileExt(const FileName, Extension: string): string;
{ Whether `Path[Index]` is `/` or a backslash. }
function IsPathDelimiter(const Path: string; Index: SizeInt): boolean;
{ The path with a `/` at its end. }
function IncludeTrailingPathDelimiter(const Path: string): string;
{ The path without a `/` at its end. }
function ExcludeTrailingPathDelimiter(const Path: string): string;
{ The same as `IncludeTrailingPathDelimiter`. }
function IncludeTrailingBackslash(const Path: string): string;
{ The same as `ExcludeTrailingPathDelimiter`. }
function ExcludeTrailingBackslash(const Path: string): string;
{ The path without a `/` at its start. }
function ExcludeLeadingPathDelimiter(const Path: string): string;
{ The path with each backslash changed to `/`. }
function SetDirSeparators(const FileName: string): string;
{ The parts of a path, with one `/` between each two. }
function ConcatPaths(const Paths: array of string): string;
{ The folder in which files are looked for. }
function GetCurrentDir: string;
{ The full path of a file, without `.` and `..`. }
function ExpandFileName(const FileName: string): string;
{ Whether a folder with this name exists and can be read. }
function DirectoryExists(const Directory: string): boolean;
{ Renames a file. Returns whether that worked. }
function RenameFile(const OldName, NewName: string): boolean;
{ Finds the first file that matches a pattern such as `data/*.txt`. Returns 0 if there is one. }
function FindFirst(const Path: string; Attr: longint; out Rslt: TSearchRec): longint;
{ Finds the next file of a search. Returns 0 if there is one. }
function FindNext(var Rslt: TSearchRec): longint;
{ Ends a search. }
procedure FindClose(var F: TSearchRec);
{ The value of an environment variable, or an empty string. }
function GetEnvironmentVariable(const EnvVar: string): string;
{ Whether one of the program's arguments is `-` and this text. }
function FindCmdLineSwitch(const Switch: string; IgnoreCase: boolean = False): boolean;

{ Helpers }

type
  { The methods of strings. They count positions from 0. }
  TStringHelper = type helper for AnsiString
  private
    function GetChar(Index: SizeInt): char;
    function GetLength: SizeInt;
  public
    { The empty string. }
    const Empty = '';
    { Negative if `A` comes before `B`, zero if they are equal, and positive otherwise. }
    class function Compare(const A, B: string; IgnoreCase: boolean = False): integer; static;
    { The same as `Compare`, but ignoring case. }
    class function CompareText(const A, B: string): integer; static;
    { A string that repeats a character. }
    class function Create(AChar: char; ACount: SizeInt): string; static;
    { Whether a string is empty. }
    class function IsNullOrEmpty(const AValue: string): boolean; static;
    { Whether a string has only white space. }
    class function IsNullOrWhiteSpace(const AValue: string): boolean; static;
    { The values, with the separator between each two. }
    class function Join(const Separator: string; const Values: array of string): string; static;
    { A string with A to Z changed to lower case. }
    class function LowerCase(const S: string): string; static;
    { A string with a to z changed to upper case. }
    class function UpperCase(const S: string): string; static;
    { The string, with each placeholder replaced by a value. }
    function Format(const Args: array of const): string;
    { Negative if the string comes before `B`, zero if they are equal, and positive otherwise. }
    function CompareTo(const B: string): integer;
    { Whether the text occurs in the string. }
    function Contains(const AValue: string): boolean;
    { How often the character occurs. }
    function CountChar(C: char): SizeInt;
    { The string without the quotes around it. }
    function DeQuotedString(AQuoteChar: char = ''''): string;
    { The string in quotes, with each quote inside it doubled. }
    function QuotedString(AQuoteChar: char = ''''): string;
    { Whether the string starts with the text. }
    function StartsWith(const AValue: string; IgnoreCase: boolean = False): boolean;
    { Whether the string ends with the text. }
    function EndsWith(const AValue: string; IgnoreCase: boolean = False): boolean;
    { Whether the strings are equal. }
    function Equals(const AValue: string): boolean;
    { Whether the string is empty. }
    function IsEmpty: boolean;
    { Where the text first occurs, or -1. }
    function IndexOf(const AValue: string; StartIndex: SizeInt = 0): SizeInt; overload;
    { Where the text first occurs within `ACount` characters, or -1. }
    function IndexOf(const AValue: string; StartIndex, ACount: SizeInt): SizeInt; overload;
    { Where one of the characters first occurs, or -1. }
    function IndexOfAny(const AnyOf: array of char; StartIndex: SizeInt = 0): SizeInt;
    { Where the text last occurs without going past `AStartIndex`, or -1. }
    function LastIndexOf(const AValue: string; AStartIndex: SizeInt = MaxInt): SizeInt;
    { Where one of the characters last occurs, or -1. }
    function LastIndexOfAny(const AnyOf: array of char): SizeInt;
    { Where one of the delimiters last occurs, or -1. }
    function LastDelimiter(const Delims: string): SizeInt;
    { Inserts the text into this string, and returns the string. }
    function Insert(StartIndex: SizeInt; const AValue: string): string;
    { The string without a part. }
    function Remove(StartIndex: SizeInt; ACount: SizeInt = MaxInt): string;
    { The string, filled on the left up to a width. }
    function PadLeft(ATotalWidth: SizeInt; PaddingChar: char = ' '): string;
    { The string, filled on the right up to a width. }
    function PadRight(ATotalWidth: SizeInt; PaddingChar: char = ' '): string;
    { The string with each `OldValue` replaced by `NewValue`. }
    function Replace(const OldValue, NewValue: string): string; overload;
    { The same, with the flags of `StringReplace`. }
    function Replace(const OldValue, NewValue: string;
      ReplaceFlags: TReplaceFlags): string; overload;
    { The parts between the separators. }
    function Split(const Separators: array of string;
      Options: TStringSplitOptions = None): TStringArray; overload;
    { The first `ACount` parts between the separators. }
    function Split(const Separators: array of string; ACount: SizeInt;
      Options: TStringSplitOptions = None): TStringArray; overload;
    { The parts between the separators that are not in quotes. }
    function Split(const Separators: array of string; AQuote: char): TStringArray; overload;
    { The parts between the separators that are not in quotes. }
    function Split(const Separators: array of string; AQuoteStart, AQuoteEnd: char;
      Options: TStringSplitOptions = None): TStringArray; overload;
    { The parts between any of these characters. }
    function Split(const Separators: string;
      Options: TStringSplitOptions = None): TStringArray; overload;
    { The first `ACount` parts between any of these characters. }
    function Split(const Separators: string; ACount: SizeInt;
      Options: TStringSplitOptions = None): TStringArray; overload;
    { A part of the string. }
    function Substring(AStartIndex: SizeInt; ALen: SizeInt = MaxInt): string;
    { The Boolean value that the string stands for. }
    function ToBoolean: boolean;
    { The integer that the string stands for. }
    function ToInteger: integer;
    { The integer that the string stands for. }
    function ToInt64: int64;
    { The real that the string stands for. }
    function ToSingle: single;
    { The real that the string stands for. }
    function ToDouble: double;
    { The real that the string stands for. }
    function ToExtended: extended;
    { The characters of the string. }
    function ToCharArray: TCharArray;
    { The string with A to Z changed to lower case. }
    function ToLower: string;
    { The same as `ToLower`. }
    function ToLowerInvariant: string;
    { The string with a to z changed to upper case. }
    function ToUpper: string;
    { The same as `ToUpper`. }
    function ToUpperInvariant: string;
    { The string without white space at its start and its end. }
    function Trim: string; overload;
    { The string without these characters at its start and its end. }
    function Trim(const ATrimChars: array of char): string; overload;
    { The string without white space at its start. }
    function TrimLeft: string; overload;
    { The string without these characters at its start. }
    function TrimLeft(const ATrimChars: array of char): string; overload;
    { The string without white space at its end. }
    function TrimRight: string; overload;
    { The string without these characters at its end. }
    function TrimRight(const ATrimChars: array of char): string; overload;
    { The character at a position. }
    property Chars[Index: SizeInt]: char read GetChar;
    { The number of characters. }
    property Length: SizeInt read GetLength;
  end;

  { The methods of `longint`. }
  TIntegerHelper = type helper for longint
    { The largest value. }
    const MaxValue = High(longint);
    { The smallest value. }
    const MinValue = Low(longint);
    { The number as text, in base 10. }
    function ToString: string;
    { The number in base 16. }
    function ToHexString(AMinDigits: integer = 8): string;
    { The number in base 2. }
    function ToBinString: string;
    { Whether the number is not zero. }
    function ToBoolean: boolean;
    { The number as a real. }
    function ToDouble: double;
    { Whether a bit is 1. The lowest is number 0. }
    function TestBit(Index: byte): boolean;
    { The size of the type in bytes. }
    class function Size: integer; static;
    { The number that a text stands for. }
    class function Parse(const AString: string): longint; static;
    { Converts a text to a number. Returns whether that worked. }
    class function TryParse(const AString: string; out AValue: longint): boolean; static;
  end;

  { The methods of `int64`. }
  TInt64Helper = type helper for int64
    { The largest value. }
    const MaxValue = High(int64);
    { The smallest value. }
    const MinValue = Low(int64);
    { The number as text, in base 10. }
    function ToString: string;
    { The number in base 16. }
    function ToHexString(AMinDigits: integer = 16): string;
    { The number in base 2. }
    function ToBinString: string;
    { Whether the number is not zero. }
    function ToBoolean: boolean;
    { The number as a real. }
    function ToDouble: double;
    { Whether a bit is 1. The lowest is number 0. }
    function TestBit(Index: byte): boolean;
    { The size of the type in bytes. }
    class function Size: integer; static;
    { The number that a text stands for. }
    class function Parse(const AString: string): int64; static;
    { Converts a text to a number. Returns whether that worked. }
    class function TryParse(const AString: string; out AValue: int64): boolean; static;
  end;

  { The methods of `cardinal`. }
  TCardinalHelper = type helper for cardinal
    { The largest value. }
    const MaxValue = High(cardinal);
    { The smallest value. }
    const MinValue = Low(cardinal);
    { The number as text, in base 10. }
    function ToString: string;
    { The number in base 16. }
    function ToHexString(AMinDigits: integer = 8): string;
    { The number in base 2. }
    function ToBinString: string;
  end;

  { The methods of `qword`. }
  TQWordHelper = type helper for qword
    { The largest value. }
    const MaxValue = High(qword);
    { The smallest value. }
    const MinValue = Low(qword);
    { The number as text, in base 10. }
    function ToString: string;
    { The number in base 16. }
    function ToHexString(AMinDigits: integer = 16): string;
    { The number in base 2. }
    function ToBinString: string;
  end;

  { The methods of `word`. }
  TWordHelper = type helper for word
    { The largest value. }
    const MaxValue = High(word);
    { The smallest value. }
    const MinValue = Low(word);
    { The number as text, in base 10. }
    function ToString: string;
    { The number in base 16. }
    function ToHexString(AMinDigits: integer = 4): string;
    { The number in base 2. }
    function ToBinString: string;
  end;

  { The methods of `smallint`. }
  TSmallIntHelper = type helper for smallint
    { The largest value. }
    const MaxValue = High(smallint);
    { The smallest value. }
    const MinValue = Low(smallint);
    { The number as text, in base 10. }
    function ToString: string;
    { The number in base 16. }
    function ToHexString(AMinDigits: integer = 4): string;
    { The number in base 2. }
    function ToBinString: string;
  end;

  { The methods of `byte`. }
  TByteHelper = type helper for byte
    { The largest value. }
    const MaxValue = High(byte);
    { The smallest value. }
    const MinValue = Low(byte);
    { The number as text, in base 10. }
    function ToString: string;
    { The number in base 16. }
    function ToHexString(AMinDigits: integer = 2): string;
    { The number in base 2. }
    function ToBinString: string;
  end;

  { The methods of `shortint`. }
  TShortIntHelper = type helper for shortint
    { The largest value. }
    const MaxValue = High(shortint);
    { The smallest value. }
    const MinValue = Low(shortint);
    { The number as text, in base 10. }
    function ToString: string;
    { The number in base 16. }
    function ToHexString(AMinDigits: integer = 2): string;
    { The number in base 2. }
    function ToBinString: string;
  end;

  { The methods of `double`. }
  TDoubleHelper = type helper for double
    { The number as text, with no more digits than it needs. }
    function ToString: string; overload;
    { The number as text, in a format such as `ffFixed`. }
    function ToString(AFormat: TFloatFormat; APrecision, ADigits: integer): string; overload;
    { The number that a text stands for. }
    class function Parse(const AString: string): double; static;
    { Converts a text to a number. Returns whether that worked. }
    class function TryParse(const AString: string; out AValue: double): boolean; static;
    { Whether the value is infinite. }
    function IsInfinity: boolean;
    { The largest value. }
    const MaxValue = 1.7976931348623157e308;
    { The most negative value. }
    const MinValue = -1.7976931348623157e308;
  end;

  { The methods of `single`. }
  TSingleHelper = type helper for single
    { The number as text, with no more digits than it needs. }
    function ToString: string; overload;
    { The number as text, in a format such as `ffFixed`. }
    function ToString(AFormat: TFloatFormat; APrecision, ADigits: integer): string; overload;
    { The number that a text stands for. }
    class function Parse(const AString: string): single; static;
  end;

  { The methods of `extended`. }
  TExtendedHelper = type helper for extended
    { The number as text, with no more digits than it needs. }
    function ToString: string; overload;
    { The number as text, in a format such as `ffFixed`. }
    function ToString(AFormat: TFloatFormat; APrecision, ADigits: integer): string; overload;
    { The number that a text stands for. }
    class function Parse(const AString: string): extended; static;
  end;

  { The methods of `boolean`. }
  TBooleanHelper = type helper for boolean
    { `-1` for true and `0` for false. }
    function ToString: string;
    { 1 for true and 0 for false. }
    function ToInteger: integer;
  end;

  { A text that is built piece by piece. It counts positions from 0. }
  TStringBuilder = class
  private
    FText: string;
    FCapacity: integer;
    procedure CheckRange(Index, Count: integer);
    function GetChar(Index: integer): char;
    procedure SetChar(Index: integer; Value: char);
    function GetLength: integer;
    procedure Resize(Value: integer);
    function GetCapacity: integer;
  public
    { Makes an empty text. }
    constructor Create(ACapacity: integer = 64); overload;
    { Starts with this text. }
    constructor Create(const AValue: string); overload;
    { Adds text at the end. }
    function Append(const AValue: string): TStringBuilder; overload;
    { Adds an integer at the end. }
    function Append(AValue: int64): TStringBuilder; overload;
    { Adds a real at the end. }
    function Append(AValue: double): TStringBuilder; overload;
    { Adds `True` or `False` at the end. }
    function Append(AValue: boolean): TStringBuilder; overload;
    { Adds a character several times. }
    function Append(AValue: char; RepeatCount: integer): TStringBuilder; overload;
    { Adds a part of a text. }
    function Append(const AValue: string; StartIndex, Count: integer): TStringBuilder; overload;
    { Adds the result of `Format`. }
    function Append(const Fmt: string; const Args: array of const): TStringBuilder; overload;
    { Adds the result of `Format`. }
    function AppendFormat(const Fmt: string; const Args: array of const): TStringBuilder;
    { Adds text and a line break. }
    function AppendLine(const AValue: string = ''): TStringBuilder;
    { Empties the text. }
    procedure Clear;
    { Inserts text at a position. }
    function Insert(Index: integer; const AValue: string): TStringBuilder; overload;
    { Inserts an integer at a position. }
    function Insert(Index: integer; AValue: int64): TStringBuilder; overload;
    { Removes a part. }
    function Remove(StartIndex, RemLength: integer): TStringBuilder;
    { Replaces each `OldValue` by `NewValue`. }
    function Replace(const OldValue, NewValue: string): TStringBuilder;
    { The text. }
    function ToString: string; overload; override;
    { A part of the text. }
    function ToString(StartIndex, ALength: integer): string; overload;
    { The character at a position. }
    property Chars[Index: integer]: char read GetChar write SetChar; default;
    { The number of characters. }
    property Length: integer read GetLength write Resize;
    { The number of characters that there is room for. }
    property Capacity: integer read GetCapacity write FCapacity;
  end;

  { The same as `TStringBuilder`. }
  TAnsiStringBuilder = TStringBuilder;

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

function SameStr(const S1, S2: string): boolean;
begin
  Result := S1 = S2;
end;

function AnsiSameStr(const S1, S2: string): boolean;
begin
  Result := S1 = S2;
end;

function AnsiSameText(const S1, S2: string): boolean;
begin
  Result := SameText(S1, S2);
end;

function CharInSet(Ch: char; const CSet: TSysCharSet): boolean;
begin
  Result := Ch in CSet;
end;

procedure AppendStr(var Dest: string; const S: string);
begin
  Dest := Dest + S;
end;

function AnsiQuotedStr(const S: string; Quote: char): string;
begin
  Result := Quote + StringReplace(S, Quote, Quote + Quote, [rfReplaceAll]) + Quote;
end;

function AnsiDequotedStr(const S: string; AQuote: char): string;
var
  I: SizeInt;
begin
  if (S = '') or (S[1] <> AQuote) then Exit(S);
  Result := '';
  I := 2;
  while I <= Length(S) do
  begin
    if S[I] = AQuote then
    begin
      Inc(I);
      if Copy(S, I, 1) <> AQuote then Exit;
    end;
    Result := Result + S[I];
    Inc(I);
  end;
end;

function IsDelimiter(const Delimiters, S: string; Index: SizeInt): boolean;
begin
  Result := (Index >= 1) and (Index <= Length(S)) and (Pos(S[Index], Delimiters) > 0);
end;

function LastDelimiter(const Delimiters, S: string): SizeInt;
begin
  Result := Length(S);
  while (Result > 0) and (Pos(S[Result], Delimiters) = 0) do Dec(Result);
end;

function IsValidIdent(const Ident: string): boolean;
var
  C: char;
begin
  for C in Ident do
    if not (C in ['A'..'Z', 'a'..'z', '0'..'9', '_']) then Exit(False);
  Result := (Ident <> '') and not (Ident[1] in ['0'..'9']);
end;

function AdjustLineBreaks(const S: string): string;
begin
  Result := StringReplace(S, #13#10, #10, [rfReplaceAll]);
  Result := StringReplace(Result, #13, #10, [rfReplaceAll]);
end;

function BytesOf(const Val: string): TBytes;
var
  I: SizeInt;
begin
  Result := nil;
  SetLength(Result, Length(Val));
  for I := 1 to Length(Val) do Result[I - 1] := Ord(Val[I]);
end;

function StringOf(const Bytes: TBytes): string;
var
  B: byte;
begin
  Result := '';
  for B in Bytes do Result := Result + Chr(B);
end;

procedure FailToConvert(const S, Complaint: string);
begin
  raise EConvertError.Create('"' + S + '" ' + Complaint);
end;

function BoolToStr(B: boolean; UseBoolStrs: boolean): string;
begin
  if UseBoolStrs then Result := BoolToStr(B, 'True', 'False') else Result := IntToStr(-Ord(B));
end;

function BoolToStr(B: boolean; const TrueS, FalseS: string): string;
begin
  if B then Result := TrueS else Result := FalseS;
end;

function TryStrToBool(const S: string; out Value: boolean): boolean;
var
  Number: double;
begin
  Result := True;
  if __TryStrToFloat(S, Number) then Value := Number <> 0
  else if SameText(S, 'true') then Value := True
  else if SameText(S, 'false') then Value := False
  else Result := False;
end;

function StrToBool(const S: string): boolean;
begin
  if not TryStrToBool(S, Result) then FailToConvert(S, 'is not a valid boolean.');
end;

function StrToBoolDef(const S: string; Default: boolean): boolean;
begin
  if not TryStrToBool(S, Result) then Result := Default;
end;

function StrToInt64Def(const S: string; Default: int64): int64;
begin
  if not TryStrToInt64(S, Result) then Result := Default;
end;

function TryStrToQWord(const S: string; out Value: qword): boolean;
var
  Fault: integer;
begin
  Val(S, Value, Fault);
  Result := Fault = 0;
end;

function StrToQWord(const S: string): qword;
begin
  if not TryStrToQWord(S, Result) then FailToConvert(S, 'is an invalid integer');
end;

function StrToQWordDef(const S: string; Default: qword): qword;
begin
  if not TryStrToQWord(S, Result) then Result := Default;
end;

function StrToUInt64(const S: string): qword;
begin
  Result := StrToQWord(S);
end;

function TryStrToDWord(const S: string; out Value: dword): boolean;
var
  Wide: int64;
begin
  Result := TryStrToInt64(S, Wide) and (Wide >= 0) and (Wide <= High(dword));
  if Result then Value := Wide;
end;

function StrToDWord(const S: string): dword;
begin
  if not TryStrToDWord(S, Result) then FailToConvert(S, 'is an invalid integer');
end;

function StrToDWordDef(const S: string; Default: dword): dword;
begin
  if not TryStrToDWord(S, Result) then Result := Default;
end;

function StrToUInt(const S: string): cardinal;
begin
  Result := StrToDWord(S);
end;

function UIntToStr(Value: qword): string;
begin
  Result := IntToStr(Value);
end;

{ A number that was written with the standard separators, with those of the settings. }
function Localized(const Number: string; const Settings: TFormatSettings): string;
var
  C: char;
begin
  Result := '';
  for C in Number do
    case C of
      '.': Result := Result + Settings.DecimalSeparator;
      ',': if Settings.ThousandSeparator <> #0 then Result := Result + Settings.ThousandSeparator;
      '$': Result := Result + Settings.CurrencyString;
    else
      Result := Result + C;
    end;
end;

function FloatToStr(Value: extended): string;
begin
  Result := Localized(__FloatToStr(Value), DefaultFormatSettings);
end;

function FloatToStr(Value: single): string;
begin
  Result := Localized(__FloatToStr(Value), DefaultFormatSettings);
end;

function FloatToStr(Value: int64): string;
begin
  Result := Localized(__FloatToStr(Value), DefaultFormatSettings);
end;

function FloatToStr(Value: extended; const Settings: TFormatSettings): string;
begin
  Result := Localized(__FloatToStr(Value), Settings);
end;

function FloatToStrF(Value: extended; Format: TFloatFormat; Precision, Digits: integer): string;
begin
  Result := FloatToStrF(Value, Format, Precision, Digits, DefaultFormatSettings);
end;

function FloatToStrF(Value: extended; Format: TFloatFormat; Precision, Digits: integer;
  const Settings: TFormatSettings): string;
begin
  Result := Localized(__FloatToStrF(Value, Format, Precision, Digits), Settings);
end;

function FormatFloat(const Format: string; Value: extended): string;
begin
  Result := FormatFloat(Format, Value, DefaultFormatSettings);
end;

function FormatFloat(const Format: string; Value: extended;
  const Settings: TFormatSettings): string;
var
  First, Last: SizeInt;
begin
  Result := __FormatFloat(Format, Value);
  { The pattern's own text, before and after the digits, stays as it is. }
  Last := LastDelimiter('0123456789', Result);
  First := 1;
  while (First < Last) and not (Result[First] in ['0'..'9']) do Inc(First);
  if (First > 1) and (Result[First - 1] = '.') then Dec(First);
  if Last > 0 then
    Result := Copy(Result, 1, First - 1) + Localized(Copy(Result, First, Last - First +
      1), Settings) + Copy(Result, Last + 1, MaxInt);
end;

function Format(const Fmt: string; const Args: array of const): string;
begin
  Result := Format(Fmt, Args, DefaultFormatSettings);
end;

function Format(const Fmt: string; const Args: array of const;
  const Settings: TFormatSettings): string;
const
  Mark = #0#1#0;
var
  Marked, Rest: string;
  I, Start: SizeInt;
begin
  { Each placeholder for a real is put between two marks, to find its text afterwards. }
  Marked := '';
  I := 1;
  while I <= Length(Fmt) do
  begin
    Start := I;
    if Fmt[I] = '%' then
      repeat
        Inc(I);
      until (I > Length(Fmt)) or not (Fmt[I] in ['0'..'9', ':', '-', '.', '*']);
    if (I > Start) and IsDelimiter('efgnmEFGNM', Fmt, I) then
      Marked := Marked + Mark + Copy(Fmt, Start, I - Start + 1) + Mark
    else
      Marked := Marked + Copy(Fmt, Start, I - Start + 1);
    Inc(I);
  end;
  { This call reports a mistake with the pattern as it was written. }
  Result := __Format(Fmt, Args);
  if (Marked = Fmt) or (Pos(Mark, Result) > 0) then Exit;
  Rest := __Format(Marked, Args);
  Result := '';
  Start := Pos(Mark, Rest);
  while Start > 0 do
  begin
    Result := Result + Copy(Rest, 1, Start - 1);
    Inc(Start, Length(Mark));
    I := Pos(Mark, Rest, Start);
    Result := Result + Localized(Copy(Rest, Start, I - Start), Settings);
    Delete(Rest, 1, I + Length(Mark) - 1);
    Start := Pos(Mark, Rest);
  end;
  Result := Result + Rest;
end;

procedure FmtStr(var Res: string; const Fmt: string; const Args: array of const);
begin
  Res := Format(Fmt, Args);
end;

function TryStrToFloat(const S: string; out Value: double;
  const Settings: TFormatSettings): boolean;
begin
  Result := ((Settings.DecimalSeparator = '.') or (Pos('.', S) = 0)) and
    __TryStrToFloat(StringReplace(S, Settings.DecimalSeparator, '.', []), Value);
end;

function TryStrToFloat(const S: string; out Value: double): boolean;
begin
  Result := TryStrToFloat(S, Value, DefaultFormatSettings);
end;

function TryStrToFloat(const S: string; out Value: extended;
  const Settings: TFormatSettings): boolean;
var
  Number: double;
begin
  Result := TryStrToFloat(S, Number, Settings);
  if Result then Value := Number;
end;

function TryStrToFloat(const S: string; out Value: extended): boolean;
begin
  Result := TryStrToFloat(S, Value, DefaultFormatSettings);
end;

function TryStrToFloat(const S: string; out Value: single): boolean;
var
  Number: double;
begin
  Result := TryStrToFloat(S, Number);
  if Result then Value := Number;
end;

function StrToFloat(const S: string): extended;
begin
  Result := StrToFloat(S, DefaultFormatSettings);
end;

function StrToFloat(const S: string; const Settings: TFormatSettings): extended;
begin
  if not TryStrToFloat(S, Result, Settings) then FailToConvert(S, 'is an invalid float');
end;

function StrToFloatDef(const S: string; Default: extended): extended;
begin
  Result := StrToFloatDef(S, Default, DefaultFormatSettings);
end;

function StrToFloatDef(const S: string; Default: extended;
  const Settings: TFormatSettings): extended;
begin
  if not TryStrToFloat(S, Result, Settings) then Result := Default;
end;

function CurrToStr(Value: currency): string;
begin
  Result := FloatToStrF(Value, ffGeneral, 15, 0);
end;

function CurrToStrF(Value: currency; Format: TFloatFormat; Digits: integer): string;
begin
  Result := FloatToStrF(Value, Format, 19, Digits);
end;

function CurrToStrF(Value: currency; Format: TFloatFormat; Digits: integer;
  const Settings: TFormatSettings): string;
begin
  Result := FloatToStrF(Value, Format, 19, Digits, Settings);
end;

function FormatCurr(const Format: string; Value: currency): string;
begin
  Result := FormatFloat(Format, Value);
end;

function StrToCurr(const S: string): currency;
begin
  Result := StrToFloat(S);
end;

function StrToCurrDef(const S: string; Default: currency): currency;
begin
  Result := StrToFloatDef(S, Default);
end;

function TryStrToCurr(const S: string; out Value: currency): boolean;
var
  Number: double;
begin
  Result := TryStrToFloat(S, Number);
  if Result then Value := Number;
end;

function TryEncodeDate(Year, Month, Day: word; out Date: TDateTime): boolean;
var
  Past, Days, Earlier: integer;
begin
  Date := 0;
  Result := (Year >= 1) and (Year <= 9999) and (Month >= 1) and (Month <= 12) and (Day >= 1) and
    (Day <= MonthDays[IsLeapYear(Year), Month]);
  if not Result then Exit;
  Past := Year - 1;
  Days := Past * 365 + Past div 4 - Past div 100 + Past div 400 + Day;
  for Earlier := 1 to Month - 1 do Inc(Days, MonthDays[IsLeapYear(Year), Earlier]);
  Date := Days - DateDelta;
end;

function TryEncodeTime(Hour, Min, Sec, MSec: word; out Time: TDateTime): boolean;
begin
  Result := (Hour < 24) and (Min < 60) and (Sec < 60) and (MSec < 1000);
  if Result then Time := (((Hour * 60 + Min) * 60 + Sec) * 1000 + MSec) / double(MSecsPerDay);
end;

function EncodeDate(Year, Month, Day: word): TDateTime;
begin
  if not TryEncodeDate(Year, Month, Day, Result) then
    raise EConvertError.Create(__Format('%d-%d-%d is not a valid date specification', [Year, Month,
      Day]));
end;

function EncodeTime(Hour, Minute, Second, MilliSecond: word): TDateTime;
begin
  if not TryEncodeTime(Hour, Minute, Second, MilliSecond, Result) then
    raise EConvertError.Create(__Format('%d:%d:%d.%d is not a valid time specification', [Hour,
      Minute, Second, MilliSecond]));
end;

function ComposeDateTime(Date, Time: TDateTime): TDateTime;
begin
  if Date < 0 then Result := Trunc(Date) - Abs(Frac(Time))
  else Result := Trunc(Date) + Abs(Frac(Time));
end;

procedure ReplaceDate(var DateTime: TDateTime; NewDate: TDateTime);
begin
  DateTime := ComposeDateTime(NewDate, DateTime);
end;

procedure ReplaceTime(var DateTime: TDateTime; NewTime: TDateTime);
begin
  DateTime := ComposeDateTime(DateTime, NewTime);
end;

function DayOfWeek(DateTime: TDateTime): integer;
begin
  Result := (Trunc(DateTime) + DateDelta) mod 7 + 1;
end;

function DecodeDateFully(DateTime: TDateTime; out Year, Month, Day, DOW: word): boolean;
begin
  DecodeDate(DateTime, Year, Month, Day);
  DOW := DayOfWeek(DateTime);
  Result := IsLeapYear(Year);
end;

function IncMonth(DateTime: TDateTime; NumberOfMonths: integer): TDateTime;
var
  Year, Month, Day: word;
  Months: integer;
begin
  DecodeDate(DateTime, Year, Month, Day);
  Months := Year * 12 + Month - 1 + NumberOfMonths;
  Year := Months div 12;
  Month := Months mod 12 + 1;
  if Day > MonthDays[IsLeapYear(Year), Month] then Day := MonthDays[IsLeapYear(Year), Month];
  Result := ComposeDateTime(EncodeDate(Year, Month, Day), DateTime);
end;

function CurrentYear: word;
var
  Month, Day: word;
begin
  DecodeDate(Now, Result, Month, Day);
end;

function GetTime: TDateTime;
begin
  Result := Time;
end;

function GetTickCount: longword;
begin
  Result := GetTickCount64 and $FFFFFFFF;
end;

procedure DateTimeToSystemTime(DateTime: TDateTime; out SystemTime: TSystemTime);
begin
  DecodeDate(DateTime, SystemTime.Year, SystemTime.Month, SystemTime.Day);
  DecodeTime(DateTime, SystemTime.Hour, SystemTime.Minute, SystemTime.Second,
    SystemTime.MilliSecond);
  SystemTime.DayOfWeek := DayOfWeek(DateTime) - 1;
end;

function SystemTimeToDateTime(const SystemTime: TSystemTime): TDateTime;
begin
  with SystemTime do
    Result := ComposeDateTime(EncodeDate(Year, Month, Day), EncodeTime(Hour, Minute, Second,
      MilliSecond));
end;

procedure GetLocalTime(var SystemTime: TSystemTime);
begin
  DateTimeToSystemTime(Now, SystemTime);
end;

function DateTimeToTimeStamp(DateTime: TDateTime): TTimeStamp;
var
  Total: int64;
begin
  Total := Round(DateTime * MSecsPerDay);
  Result.Date := Total div MSecsPerDay + DateDelta;
  Result.Time := Abs(Total) mod MSecsPerDay;
end;

function TimeStampToDateTime(const TimeStamp: TTimeStamp): TDateTime;
begin
  Result := ComposeDateTime(TimeStamp.Date - DateDelta, TimeStamp.Time / double(MSecsPerDay));
end;

function TimeStampToMSecs(const TimeStamp: TTimeStamp): int64;
begin
  Result := int64(TimeStamp.Date) * MSecsPerDay + TimeStamp.Time;
end;

{ Replaces each part of a pattern that depends on the settings by its text, in quotes. }
function WithSettings(const Pattern: string; DateTime: TDateTime; const Settings: TFormatSettings;
  IsNested: boolean): string;
var
  I, Count: SizeInt;
  Parts: TSystemTime;
  Part: string;

  function Nested(const Inner: string): string;
  begin
    if IsNested then Result := Part else Result := WithSettings(Inner, DateTime, Settings, True);
  end;

begin
  DateTimeToSystemTime(DateTime, Parts);
  Result := '';
  I := 1;
  while I <= Length(Pattern) do
  begin
    Count := 1;
    if Pattern[I] in ['"', ''''] then
      Count := Pos(Pattern[I], Pattern + Pattern[I], I + 1) - I + 1
    else if SameText(Copy(Pattern, I, 5), 'am/pm') then Count := 5
    else if SameText(Copy(Pattern, I, 4), 'ampm') then Count := 4
    else if SameText(Copy(Pattern, I, 3), 'a/p') then Count := 3
    else if UpCase(Pattern[I]) in ['D', 'M', 'T'] then
      while SameText(Copy(Pattern, I + Count, 1), Pattern[I]) do Inc(Count);
    Part := Copy(Pattern, I, Count);
    case LowerCase(Part) of
      '/': Part := '"' + Settings.DateSeparator + '"';
      ':': if Settings.TimeSeparator <> ':' then Part := '"' + Settings.TimeSeparator + '"';
      'ddd': Part := '"' + Settings.ShortDayNames[Parts.DayOfWeek + 1] + '"';
      'dddd': Part := '"' + Settings.LongDayNames[Parts.DayOfWeek + 1] + '"';
      'mmm': Part := '"' + Settings.ShortMonthNames[Parts.Month] + '"';
      'mmmm': Part := '"' + Settings.LongMonthNames[Parts.Month] + '"';
      'ddddd': Part := Nested(Settings.ShortDateFormat);
      'dddddd': Part := Nested(Settings.LongDateFormat);
      't': Part := Nested(Settings.ShortTimeFormat);
      'tt': Part := Nested(Settings.LongTimeFormat);
      'c':
        if Parts.Hour + Parts.Minute + Parts.Second = 0 then
          Part := Nested(Settings.ShortDateFormat)
        else Part := Nested(Settings.ShortDateFormat + ' ' + Settings.LongTimeFormat);
    end;
    Result := Result + Part;
    Inc(I, Count);
  end;
end;

function FormatDateTime(const FormatStr: string; DateTime: TDateTime): string;
begin
  Result := FormatDateTime(FormatStr, DateTime, DefaultFormatSettings);
end;

function FormatDateTime(const FormatStr: string; DateTime: TDateTime;
  const Settings: TFormatSettings): string;
begin
  if FormatStr = '' then Result := FormatDateTime('c', DateTime, Settings)
  else Result := __FormatDateTime(WithSettings(FormatStr, DateTime, Settings, False), DateTime);
end;

procedure DateTimeToString(out Res: string; const FormatStr: string; DateTime: TDateTime);
begin
  Res := FormatDateTime(FormatStr, DateTime);
end;

function DateToStr(Date: TDateTime): string;
begin
  Result := FormatDateTime('ddddd', Date);
end;

function DateToStr(Date: TDateTime; const Settings: TFormatSettings): string;
begin
  Result := FormatDateTime('ddddd', Date, Settings);
end;

function TimeToStr(Time: TDateTime): string;
begin
  Result := FormatDateTime('tt', Time);
end;

function TimeToStr(Time: TDateTime; const Settings: TFormatSettings): string;
begin
  Result := FormatDateTime('tt', Time, Settings);
end;

function DateTimeToStr(DateTime: TDateTime): string;
begin
  Result := FormatDateTime('c', DateTime);
end;

function DateTimeToStr(DateTime: TDateTime; const Settings: TFormatSettings): string;
begin
  Result := FormatDateTime('c', DateTime, Settings);
end;

{ Whether the text is one to four digits. }
function IsSmallNumber(const S: string): boolean;
var
  C: char;
begin
  for C in S do
    if not (C in ['0'..'9']) then Exit(False);
  Result := (S <> '') and (Length(S) <= 4);
end;

{ Returns what is wrong with the text, or nothing. }
function ReadDate(const S: string; out Value: TDateTime; const Settings: TFormatSettings): string;
var
  Parts: TStringArray;
  Order: string;
  C: char;
  I, Year, Month, Day, Number, Earliest: integer;
  Today: TSystemTime;
begin
  Value := 0;
  Result := '"' + S + '" is not a valid date format';
  Parts := Trim(S).Split([Settings.DateSeparator]);
  Order := '';
  for C in LowerCase(Settings.ShortDateFormat) do
    if (C in ['d', 'm', 'y']) and (Pos(C, Order) = 0) then Order := Order + C;
  if Length(Parts) < 3 then Order := StringReplace(Order, 'y', '', []);
  if Length(Parts) < 2 then Order := 'd';
  if Length(Parts) <> Length(Order) then Exit;
  GetLocalTime(Today);
  Year := Today.Year;
  Month := Today.Month;
  Day := 0;
  for I := 0 to High(Parts) do
  begin
    if not IsSmallNumber(Parts[I]) then Exit;
    Number := StrToInt(Parts[I]);
    case Order[I + 1] of
      'd': Day := Number;
      'm': Month := Number;
      'y': Year := Number;
    end;
  end;
  if Year < 100 then
  begin
    Earliest := Today.Year - Settings.TwoDigitYearCenturyWindow;
    Inc(Year, Earliest div 100 * 100);
    if (Settings.TwoDigitYearCenturyWindow > 0) and (Year < Earliest) then Inc(Year, 100);
  end;
  if TryEncodeDate(Year, Month, Day, Value) then Result := '' else Result := 'Invalid date';
end;

{ Returns what is wrong with the text, or nothing. }
function ReadTime(const S: string; out Value: TDateTime; const Settings: TFormatSettings): string;
var
  Rest: string;
  Parts: TStringArray;
  Numbers: array[0..3] of word;
  IsAM, IsPM: boolean;
  I: integer;
begin
  Value := 0;
  Result := '"' + S + '" is not a valid time';
  Rest := Trim(S);
  IsAM := SameText(RightStr(Rest, 2), 'am');
  IsPM := SameText(RightStr(Rest, 2), 'pm');
  if IsAM or IsPM then Rest := Trim(Copy(Rest, 1, Length(Rest) - 2));
  Parts := Rest.Split([Settings.TimeSeparator, Settings.DecimalSeparator]);
  if (Length(Parts) > 4) or ((Length(Parts) < 4) and (Pos(Settings.DecimalSeparator, Rest) > 0) and
    (Settings.DecimalSeparator <> Settings.TimeSeparator)) then Exit;
  for I := 0 to 3 do
    if I > High(Parts) then Numbers[I] := 0
    else if IsSmallNumber(Parts[I]) then Numbers[I] := StrToInt(Parts[I])
    else Exit;
  if (IsAM or IsPM) and ((Numbers[0] = 0) or (Numbers[0] > 12)) then Exit;
  if IsAM or IsPM then Numbers[0] := Numbers[0] mod 12 + 12 * Ord(IsPM);
  if TryEncodeTime(Numbers[0], Numbers[1], Numbers[2], Numbers[3], Value) then Result := '';
end;

{ Returns what is wrong with the text, or nothing. }
function ReadDateTime(const S: string; out Value: TDateTime;
  const Settings: TFormatSettings): string;
var
  Whole, First: string;
  TimeOfDay: TDateTime;
begin
  Whole := Trim(S);
  First := Copy(Whole, 1, Pos(' ', Whole + ' ') - 1);
  if (Pos(Settings.TimeSeparator, First) > 0) and (Pos(Settings.DateSeparator, First) = 0) then
    Exit(ReadTime(Whole, Value, Settings));
  if First = Whole then Exit(ReadDate(Whole, Value, Settings));
  Result := ReadTime(Trim(Copy(Whole, Length(First) + 1, MaxInt)), TimeOfDay, Settings);
  if Result = '' then Result := ReadDate(First, Value, Settings);
  if Result = '' then Value := ComposeDateTime(Value, TimeOfDay);
end;

procedure FailIfAny(const Complaint: string);
begin
  if Complaint <> '' then raise EConvertError.Create(Complaint);
end;

function StrToDate(const S: string): TDateTime;
begin
  Result := StrToDate(S, DefaultFormatSettings);
end;

function StrToDate(const S: string; const Settings: TFormatSettings): TDateTime;
begin
  FailIfAny(ReadDate(S, Result, Settings));
end;

function StrToDateDef(const S: string; Default: TDateTime): TDateTime;
begin
  if not TryStrToDate(S, Result) then Result := Default;
end;

function TryStrToDate(const S: string; out Value: TDateTime): boolean;
begin
  Result := TryStrToDate(S, Value, DefaultFormatSettings);
end;

function TryStrToDate(const S: string; out Value: TDateTime;
  const Settings: TFormatSettings): boolean;
begin
  Result := ReadDate(S, Value, Settings) = '';
end;

function StrToTime(const S: string): TDateTime;
begin
  Result := StrToTime(S, DefaultFormatSettings);
end;

function StrToTime(const S: string; const Settings: TFormatSettings): TDateTime;
begin
  FailIfAny(ReadTime(S, Result, Settings));
end;

function StrToTimeDef(const S: string; Default: TDateTime): TDateTime;
begin
  if not TryStrToTime(S, Result) then Result := Default;
end;

function TryStrToTime(const S: string; out Value: TDateTime): boolean;
begin
  Result := TryStrToTime(S, Value, DefaultFormatSettings);
end;

function TryStrToTime(const S: string; out Value: TDateTime;
  const Settings: TFormatSettings): boolean;
begin
  Result := ReadTime(S, Value, Settings) = '';
end;

function StrToDateTime(const S: string): TDateTime;
begin
  Result := StrToDateTime(S, DefaultFormatSettings);
end;

function StrToDateTime(const S: string; const Settings: TFormatSettings): TDateTime;
begin
  FailIfAny(ReadDateTime(S, Result, Settings));
end;

function StrToDateTimeDef(const S: string; Default: TDateTime): TDateTime;
begin
  if not TryStrToDateTime(S, Result) then Result := Default;
end;

function TryStrToDateTime(const S: string; out Value: TDateTime): boolean;
begin
  Result := TryStrToDateTime(S, Value, DefaultFormatSettings);
end;

function TryStrToDateTime(const S: string; out Value: TDateTime;
  const Settings: TFormatSettings): boolean;
begin
  Result := ReadDateTime(S, Value, Settings) = '';
end;

function StrToDate(const S, UseFormat: string; Separator: char): TDateTime;
var
  Settings: TFormatSettings;
begin
  Settings := DefaultFormatSettings;
  Settings.ShortDateFormat := UseFormat;
  if Separator <> #0 then Settings.DateSeparator := Separator;
  Result := StrToDate(S, Settings);
end;

function StrToDate(const S: string; Separator: char): TDateTime;
begin
  Result := StrToDate(S, DefaultFormatSettings.ShortDateFormat, Separator);
end;

function NameStart(const FileName: string): SizeInt;
begin
  Result := LastDelimiter('/\', FileName) + 1;
end;

function ExtractFileName(const FileName: string): string;
begin
  Result := Copy(FileName, NameStart(FileName), MaxInt);
end;

function ExtractFilePath(const FileName: string): string;
begin
  Result := Copy(FileName, 1, NameStart(FileName) - 1);
end;

function ExtractFileDir(const FileName: string): string;
begin
  Result := ExtractFilePath(FileName);
  if (Length(Result) > 1) and not IsPathDelimiter(Result, Length(Result) - 1) then
    SetLength(Result, Length(Result) - 1);
end;

function ExtractFileExt(const FileName: string): string;
var
  Dot: SizeInt;
begin
  Dot := LastDelimiter('.', FileName);
  if Dot > NameStart(FileName) then Result := Copy(FileName, Dot, MaxInt) else Result := '';
end;

function ChangeFileExt(const FileName, Extension: string): string;
begin
  Result := Copy(FileName, 1, Length(FileName) - Length(ExtractFileExt(FileName))) + Extension;
end;

function IsPathDelimiter(const Path: string; Index: SizeInt): boolean;
begin
  Result := IsDelimiter('/\', Path, Index);
end;

function IncludeTrailingPathDelimiter(const Path: string): string;
begin
  Result := Path;
  if not IsPathDelimiter(Path, Length(Path)) then Result := Path + PathDelim;
end;

function ExcludeTrailingPathDelimiter(const Path: string): string;
begin
  Result := Copy(Path, 1, Length(Path) - Ord(IsPathDelimiter(Path, Length(Path))));
end;

function IncludeTrailingBackslash(const Path: string): string;
begin
  Result := IncludeTrailingPathDelimiter(Path);
end;

function ExcludeTrailingBackslash(const Path: string): string;
begin
  Result := ExcludeTrailingPathDelimiter(Path);
end;

function ExcludeLeadingPathDelimiter(const Path: string): string;
begin
  Result := Copy(Path, 1 + Ord(IsPathDelimiter(Path, 1)), MaxInt);
end;

function SetDirSeparators(const FileName: string): string;
begin
  Result := StringReplace(FileName, '\', PathDelim, [rfReplaceAll]);
end;

function ConcatPaths(const Paths: array of string): string;
var
  I: SizeInt;
begin
  Result := '';
  for I := 0 to High(Paths) do
    if I = 0 then Result := Paths[0]
    else Result := IncludeTrailingPathDelimiter(Result) + ExcludeLeadingPathDelimiter(Paths[I]);
end;

function GetCurrentDir: string;
begin
  Result := __CurrentFolder;
end;

function ExpandFileName(const FileName: string): string;
var
  Path, Part: string;
begin
  Path := SetDirSeparators(FileName);
  if not IsPathDelimiter(Path, 1) and (Copy(Path, 2, 2) <> ':/') then
    Path := SetDirSeparators(GetCurrentDir) + PathDelim + Path;
  Result := '';
  for Part in Path.Split([PathDelim]) do
    if Part = '..' then Result := Copy(Result, 1, NameStart(Result) - 2)
    else if (Part <> '') and (Part <> '.') then Result := Result + PathDelim + Part;
  if (Result = '') or IsPathDelimiter(Path, Length(Path)) then Result := Result + PathDelim;
  if not IsPathDelimiter(Path, 1) then Delete(Result, 1, 1);
end;

function DirectoryExists(const Directory: string): boolean;
begin
  Result := (Directory <> '') and (__ListFolder(Directory) <> '');
end;

function RenameFile(const OldName, NewName: string): boolean;
var
  F: file of byte;
begin
  Assign(F, OldName);
  {$I-}
  Rename(F, NewName);
  {$I+}
  Result := IOResult = 0;
end;

function MatchesMask(const Name, Mask: string): boolean;
var
  InName, InMask, AfterStar, Resume: SizeInt;
begin
  InName := 1;
  InMask := 1;
  AfterStar := 0;
  Resume := 0;
  while InName <= Length(Name) do
    if IsDelimiter('*', Mask, InMask) then
    begin
      Inc(InMask);
      AfterStar := InMask;
      Resume := InName;
    end
    else if IsDelimiter('?' + Name[InName], Mask, InMask) then
    begin
      Inc(InName);
      Inc(InMask);
    end
    else if AfterStar = 0 then Exit(False)
    else
    begin
      Inc(Resume);
      InName := Resume;
      InMask := AfterStar;
    end;
  while IsDelimiter('*', Mask, InMask) do Inc(InMask);
  Result := InMask > Length(Mask);
end;

function FindFirst(const Path: string; Attr: longint; out Rslt: TSearchRec): longint;
begin
  Rslt.FindEntries := __ListFolder(ExtractFilePath(Path) + '.').Split([#0], ExcludeEmpty);
  Rslt.FindMask := ExtractFileName(Path);
  Rslt.FindPosition := 0;
  Rslt.ExcludeAttr := (faHidden or faDirectory) and not Attr;
  Result := FindNext(Rslt);
end;

function FindNext(var Rslt: TSearchRec): longint;
var
  Entry: TStringArray;
  Attr: longint;
begin
  while Rslt.FindPosition < Length(Rslt.FindEntries) do
  begin
    { A name, a slash and a size. A folder has no size. }
    Entry := Rslt.FindEntries[Rslt.FindPosition].Split(['/']);
    Inc(Rslt.FindPosition);
    Attr := faArchive;
    if Entry[1] = '' then Inc(Attr, faDirectory);
    if (Entry[0][1] = '.') and (Entry[0] <> '.') and (Entry[0] <> '..') then Inc(Attr, faHidden);
    if (Attr and Rslt.ExcludeAttr = 0) and MatchesMask(Entry[0], Rslt.FindMask) then
    begin
      Rslt.Name := Entry[0];
      Rslt.Size := StrToInt64Def(Entry[1], 0);
      Rslt.Attr := Attr;
      Exit(0);
    end;
  end;
  Result := -1;
end;

procedure FindClose(var F: TSearchRec);
begin
  F.FindEntries := nil;
end;

function GetEnvironmentVariable(const EnvVar: string): string;
begin
  Result := __Environment(EnvVar);
end;

function FindCmdLineSwitch(const Switch: string; IgnoreCase: boolean): boolean;
var
  I: integer;
begin
  for I := 1 to ParamCount do
    if (ParamStr(I) = '-' + Switch) or (IgnoreCase and SameText(ParamStr(I), '-' + Switch)) then
      Exit(True);
  Result := False;
end;

function IsAmong(C: char; const Characters: array of char): boolean;
var
  Each: char;
begin
  for Each in Characters do
    if Each = C then Exit(True);
  Result := False;
end;

{ A `Limit` of 0 is no limit, and `#0` is no quote. }
function SplitText(const S: string; const Separators: array of string; Open, Shut: char;
  Limit: SizeInt; Options: TStringSplitOptions): TStringArray;
var
  Start, At, Count, Width, Depth, I: SizeInt;
begin
  Result := nil;
  Start := 1;
  At := 1;
  Count := 0;
  Depth := 0;
  while (At <= Length(S) + 1) and ((Limit = 0) or (Count < Limit)) do
  begin
    Width := Ord(At > Length(S));
    if (Width = 0) and (Open <> #0) then
      if (Depth > 0) and (S[At] = Shut) then Dec(Depth)
      else if S[At] = Open then Inc(Depth);
    for I := 0 to High(Separators) do
      if (Width = 0) and (Depth = 0) and (Separators[I] <> '') and (S[At] = Separators[I][1]) and
        (Copy(S, At, Length(Separators[I])) = Separators[I]) then Width := Length(Separators[I]);
    if Width = 0 then Inc(At)
    else
    begin
      if (At > Start) or (Options <> ExcludeEmpty) then
      begin
        if Count = Length(Result) then SetLength(Result, 2 * Count + 4);
        Result[Count] := Copy(S, Start, At - Start);
        Inc(Count);
      end;
      Inc(At, Width);
      Start := At;
    end;
  end;
  if (Options = ExcludeLastEmpty) and (Count > 0) and (Result[Count - 1] = '') then Dec(Count);
  SetLength(Result, Count);
end;

function TStringHelper.GetChar(Index: SizeInt): char;
begin
  Result := Self[Index + 1];
end;

function TStringHelper.GetLength: SizeInt;
begin
  Result := System.Length(Self);
end;

class function TStringHelper.Compare(const A, B: string; IgnoreCase: boolean): integer;
begin
  if IgnoreCase then Result := SysUtils.CompareText(A, B) else Result := CompareStr(A, B);
end;

class function TStringHelper.CompareText(const A, B: string): integer;
begin
  Result := SysUtils.CompareText(A, B);
end;

class function TStringHelper.Create(AChar: char; ACount: SizeInt): string;
begin
  Result := StringOfChar(AChar, ACount);
end;

class function TStringHelper.IsNullOrEmpty(const AValue: string): boolean;
begin
  Result := AValue = '';
end;

class function TStringHelper.IsNullOrWhiteSpace(const AValue: string): boolean;
begin
  Result := SysUtils.Trim(AValue) = '';
end;

class function TStringHelper.Join(const Separator: string; const Values: array of string): string;
var
  I: SizeInt;
begin
  Result := '';
  for I := 0 to High(Values) do
    if I = 0 then Result := Values[0] else Result := Result + Separator + Values[I];
end;

class function TStringHelper.LowerCase(const S: string): string;
begin
  Result := System.LowerCase(S);
end;

class function TStringHelper.UpperCase(const S: string): string;
begin
  Result := UpCase(S);
end;

function TStringHelper.Format(const Args: array of const): string;
begin
  Result := SysUtils.Format(Self, Args);
end;

function TStringHelper.CompareTo(const B: string): integer;
begin
  Result := Ord(Self > B) - Ord(Self < B);
end;

function TStringHelper.Contains(const AValue: string): boolean;
begin
  Result := Pos(AValue, Self) > 0;
end;

function TStringHelper.CountChar(C: char): SizeInt;
var
  Each: char;
begin
  Result := 0;
  for Each in Self do
    if Each = C then Inc(Result);
end;

function TStringHelper.DeQuotedString(AQuoteChar: char): string;
begin
  Result := Self;
  if EndsWith(AQuoteChar) and (Length > 1) then Result := AnsiDequotedStr(Self, AQuoteChar);
end;

function TStringHelper.QuotedString(AQuoteChar: char): string;
begin
  Result := AnsiQuotedStr(Self, AQuoteChar);
end;

function TStringHelper.StartsWith(const AValue: string; IgnoreCase: boolean): boolean;
begin
  Result := Compare(LeftStr(Self, System.Length(AValue)), AValue, IgnoreCase) = 0;
end;

function TStringHelper.EndsWith(const AValue: string; IgnoreCase: boolean): boolean;
begin
  Result := Compare(RightStr(Self, System.Length(AValue)), AValue, IgnoreCase) = 0;
end;

function TStringHelper.Equals(const AValue: string): boolean;
begin
  Result := Self = AValue;
end;

function TStringHelper.IsEmpty: boolean;
begin
  Result := Self = '';
end;

function TStringHelper.IndexOf(const AValue: string; StartIndex: SizeInt): SizeInt;
begin
  Result := Pos(AValue, Self, StartIndex + 1) - 1;
end;

function TStringHelper.IndexOf(const AValue: string; StartIndex, ACount: SizeInt): SizeInt;
begin
  Result := Pos(AValue, Copy(Self, 1, StartIndex + ACount), StartIndex + 1) - 1;
end;

function TStringHelper.IndexOfAny(const AnyOf: array of char; StartIndex: SizeInt): SizeInt;
var
  I: SizeInt;
begin
  for I := StartIndex to Length - 1 do
    if IsAmong(Self[I + 1], AnyOf) then Exit(I);
  Result := -1;
end;

function TStringHelper.LastIndexOf(const AValue: string; AStartIndex: SizeInt): SizeInt;
var
  I: SizeInt;
begin
  if AStartIndex >= Length then AStartIndex := Length - 1;
  if AValue <> '' then
    for I := AStartIndex - System.Length(AValue) + 1 downto 0 do
      if Copy(Self, I + 1, System.Length(AValue)) = AValue then Exit(I);
  Result := -1;
end;

function TStringHelper.LastIndexOfAny(const AnyOf: array of char): SizeInt;
begin
  Result := Length - 1;
  while (Result >= 0) and not IsAmong(Self[Result + 1], AnyOf) do Dec(Result);
end;

function TStringHelper.LastDelimiter(const Delims: string): SizeInt;
begin
  Result := SysUtils.LastDelimiter(Delims, Self) - 1;
end;

function TStringHelper.Insert(StartIndex: SizeInt; const AValue: string): string;
begin
  System.Insert(AValue, Self, StartIndex + 1);
  Result := Self;
end;

function TStringHelper.Remove(StartIndex: SizeInt; ACount: SizeInt): string;
begin
  Result := Self;
  Delete(Result, StartIndex + 1, ACount);
end;

function TStringHelper.PadLeft(ATotalWidth: SizeInt; PaddingChar: char): string;
begin
  Result := StringOfChar(PaddingChar, ATotalWidth - Length) + Self;
end;

function TStringHelper.PadRight(ATotalWidth: SizeInt; PaddingChar: char): string;
begin
  Result := Self + StringOfChar(PaddingChar, ATotalWidth - Length);
end;

function TStringHelper.Replace(const OldValue, NewValue: string): string;
begin
  Result := Replace(OldValue, NewValue, [rfReplaceAll]);
end;

function TStringHelper.Replace(const OldValue, NewValue: string;
  ReplaceFlags: TReplaceFlags): string;
begin
  Result := StringReplace(Self, OldValue, NewValue, ReplaceFlags);
end;

function TStringHelper.Split(const Separators: array of string;
  Options: TStringSplitOptions): TStringArray;
begin
  Result := SplitText(Self, Separators, #0, #0, 0, Options);
end;

function TStringHelper.Split(const Separators: array of string; ACount: SizeInt;
  Options: TStringSplitOptions): TStringArray;
begin
  Result := SplitText(Self, Separators, #0, #0, ACount, Options);
end;

function TStringHelper.Split(const Separators: array of string; AQuote: char): TStringArray;
begin
  Result := SplitText(Self, Separators, AQuote, AQuote, 0, None);
end;

function TStringHelper.Split(const Separators: array of string; AQuoteStart, AQuoteEnd: char;
  Options: TStringSplitOptions): TStringArray;
begin
  Result := SplitText(Self, Separators, AQuoteStart, AQuoteEnd, 0, Options);
end;

function TStringHelper.Split(const Separators: string; Options: TStringSplitOptions): TStringArray;
begin
  Result := Split(Separators, 0, Options);
end;

function TStringHelper.Split(const Separators: string; ACount: SizeInt;
  Options: TStringSplitOptions): TStringArray;
var
  Each: TStringArray;
  I: SizeInt;
begin
  SetLength(Each, System.Length(Separators));
  for I := 0 to High(Each) do Each[I] := Separators[I + 1];
  Result := SplitText(Self, Each, #0, #0, ACount, Options);
end;

function TStringHelper.Substring(AStartIndex: SizeInt; ALen: SizeInt): string;
begin
  Result := Copy(Self, AStartIndex + 1, ALen);
end;

function TStringHelper.ToBoolean: boolean;
begin
  Result := StrToBool(Self);
end;

function TStringHelper.ToInteger: integer;
begin
  Result := StrToInt(Self);
end;

function TStringHelper.ToInt64: int64;
begin
  Result := StrToInt64(Self);
end;

function TStringHelper.ToSingle: single;
begin
  Result := StrToFloat(Self);
end;

function TStringHelper.ToDouble: double;
begin
  Result := StrToFloat(Self);
end;

function TStringHelper.ToExtended: extended;
begin
  Result := StrToFloat(Self);
end;

function TStringHelper.ToCharArray: TCharArray;
var
  I: SizeInt;
begin
  Result := nil;
  SetLength(Result, Length);
  for I := 0 to High(Result) do Result[I] := Self[I + 1];
end;

function TStringHelper.ToLower: string;
begin
  Result := System.LowerCase(Self);
end;

function TStringHelper.ToLowerInvariant: string;
begin
  Result := ToLower;
end;

function TStringHelper.ToUpper: string;
begin
  Result := UpCase(Self);
end;

function TStringHelper.ToUpperInvariant: string;
begin
  Result := ToUpper;
end;

function TStringHelper.Trim: string;
begin
  Result := SysUtils.Trim(Self);
end;

function TStringHelper.Trim(const ATrimChars: array of char): string;
begin
  Result := TrimLeft(ATrimChars).TrimRight(ATrimChars);
end;

function TStringHelper.TrimLeft: string;
begin
  Result := SysUtils.TrimLeft(Self);
end;

function TStringHelper.TrimLeft(const ATrimChars: array of char): string;
var
  First: SizeInt;
begin
  First := 1;
  while (First <= Length) and IsAmong(Self[First], ATrimChars) do Inc(First);
  Result := Copy(Self, First, MaxInt);
end;

function TStringHelper.TrimRight: string;
begin
  Result := SysUtils.TrimRight(Self);
end;

function TStringHelper.TrimRight(const ATrimChars: array of char): string;
var
  Last: SizeInt;
begin
  Last := Length;
  while (Last > 0) and IsAmong(Self[Last], ATrimChars) do Dec(Last);
  Result := Copy(Self, 1, Last);
end;

function TIntegerHelper.ToString: string;
begin
  Result := IntToStr(Self);
end;

function TIntegerHelper.ToHexString(AMinDigits: integer): string;
begin
  Result := IntToHex(Self, AMinDigits);
end;

function TIntegerHelper.ToBinString: string;
begin
  Result := BinStr(Self, 8 * SizeOf(longint));
end;

function TIntegerHelper.ToBoolean: boolean;
begin
  Result := Self <> 0;
end;

function TIntegerHelper.ToDouble: double;
begin
  Result := Self;
end;

function TIntegerHelper.TestBit(Index: byte): boolean;
begin
  Result := Odd(Self shr Index);
end;

class function TIntegerHelper.Size: integer;
begin
  Result := SizeOf(longint);
end;

class function TIntegerHelper.Parse(const AString: string): longint;
begin
  Result := StrToInt(AString);
end;

class function TIntegerHelper.TryParse(const AString: string; out AValue: longint): boolean;
begin
  Result := TryStrToInt(AString, AValue);
end;

function TInt64Helper.ToString: string;
begin
  Result := IntToStr(Self);
end;

function TInt64Helper.ToHexString(AMinDigits: integer): string;
begin
  Result := IntToHex(Self, AMinDigits);
end;

function TInt64Helper.ToBinString: string;
begin
  Result := BinStr(Self, 8 * SizeOf(int64));
end;

function TInt64Helper.ToBoolean: boolean;
begin
  Result := Self <> 0;
end;

function TInt64Helper.ToDouble: double;
begin
  Result := Self;
end;

function TInt64Helper.TestBit(Index: byte): boolean;
begin
  Result := Odd(Self shr Index);
end;

class function TInt64Helper.Size: integer;
begin
  Result := SizeOf(int64);
end;

class function TInt64Helper.Parse(const AString: string): int64;
begin
  Result := StrToInt64(AString);
end;

class function TInt64Helper.TryParse(const AString: string; out AValue: int64): boolean;
begin
  Result := TryStrToInt64(AString, AValue);
end;

function TCardinalHelper.ToString: string;
begin
  Result := IntToStr(Self);
end;

function TCardinalHelper.ToHexString(AMinDigits: integer): string;
begin
  Result := IntToHex(Self, AMinDigits);
end;

function TCardinalHelper.ToBinString: string;
begin
  Result := BinStr(Self, 8 * SizeOf(cardinal));
end;

function TQWordHelper.ToString: string;
begin
  Result := IntToStr(Self);
end;

function TQWordHelper.ToHexString(AMinDigits: integer): string;
begin
  Result := IntToHex(Self, AMinDigits);
end;

function TQWordHelper.ToBinString: string;
begin
  Result := BinStr(Self, 8 * SizeOf(qword));
end;

function TWordHelper.ToString: string;
begin
  Result := IntToStr(Self);
end;

function TWordHelper.ToHexString(AMinDigits: integer): string;
begin
  Result := IntToHex(Self, AMinDigits);
end;

function TWordHelper.ToBinString: string;
begin
  Result := BinStr(Self, 8 * SizeOf(word));
end;

function TSmallIntHelper.ToString: string;
begin
  Result := IntToStr(Self);
end;

function TSmallIntHelper.ToHexString(AMinDigits: integer): string;
begin
  Result := IntToHex(Self, AMinDigits);
end;

function TSmallIntHelper.ToBinString: string;
begin
  Result := BinStr(Self, 8 * SizeOf(smallint));
end;

function TByteHelper.ToString: string;
begin
  Result := IntToStr(Self);
end;

function TByteHelper.ToHexString(AMinDigits: integer): string;
begin
  Result := IntToHex(Self, AMinDigits);
end;

function TByteHelper.ToBinString: string;
begin
  Result := BinStr(Self, 8 * SizeOf(byte));
end;

function TShortIntHelper.ToString: string;
begin
  Result := IntToStr(Self);
end;

function TShortIntHelper.ToHexString(AMinDigits: integer): string;
begin
  Result := IntToHex(Self, AMinDigits);
end;

function TShortIntHelper.ToBinString: string;
begin
  Result := BinStr(Self, 8 * SizeOf(shortint));
end;

function TDoubleHelper.ToString: string;
begin
  Result := FloatToStr(Self);
end;

function TDoubleHelper.ToString(AFormat: TFloatFormat; APrecision, ADigits: integer): string;
begin
  Result := FloatToStrF(Self, AFormat, APrecision, ADigits);
end;

class function TDoubleHelper.Parse(const AString: string): double;
begin
  Result := StrToFloat(AString);
end;

class function TDoubleHelper.TryParse(const AString: string; out AValue: double): boolean;
begin
  Result := TryStrToFloat(AString, AValue);
end;

function TDoubleHelper.IsInfinity: boolean;
begin
  Result := Abs(Self) > MaxValue;
end;

function TSingleHelper.ToString: string;
begin
  Result := FloatToStr(Self);
end;

function TSingleHelper.ToString(AFormat: TFloatFormat; APrecision, ADigits: integer): string;
begin
  Result := FloatToStrF(Self, AFormat, APrecision, ADigits);
end;

class function TSingleHelper.Parse(const AString: string): single;
begin
  Result := StrToFloat(AString);
end;

function TExtendedHelper.ToString: string;
begin
  Result := FloatToStr(Self);
end;

function TExtendedHelper.ToString(AFormat: TFloatFormat; APrecision, ADigits: integer): string;
begin
  Result := FloatToStrF(Self, AFormat, APrecision, ADigits);
end;

class function TExtendedHelper.Parse(const AString: string): extended;
begin
  Result := StrToFloat(AString);
end;

function TBooleanHelper.ToString: string;
begin
  Result := BoolToStr(Self);
end;

function TBooleanHelper.ToInteger: integer;
begin
  Result := Ord(Self);
end;

procedure TStringBuilder.CheckRange(Index, Count: integer);
begin
  if (Index < 0) or (Count < 0) or (Index + Count > Length) then
    raise ERangeError.Create('List index (' + IntToStr(Index) + ') out of bounds');
end;

function TStringBuilder.GetChar(Index: integer): char;
begin
  CheckRange(Index, 1);
  Result := FText[Index + 1];
end;

procedure TStringBuilder.SetChar(Index: integer; Value: char);
begin
  CheckRange(Index, 1);
  FText[Index + 1] := Value;
end;

function TStringBuilder.GetLength: integer;
begin
  Result := System.Length(FText);
end;

procedure TStringBuilder.Resize(Value: integer);
begin
  FText := Copy(FText, 1, Value) + StringOfChar(#0, Value - Length);
end;

function TStringBuilder.GetCapacity: integer;
begin
  if FCapacity < 64 then FCapacity := 64;
  while FCapacity < Length do FCapacity := 2 * FCapacity;
  Result := FCapacity;
end;

constructor TStringBuilder.Create(ACapacity: integer);
begin
  FCapacity := ACapacity;
end;

constructor TStringBuilder.Create(const AValue: string);
begin
  FText := AValue;
end;

function TStringBuilder.Append(const AValue: string): TStringBuilder;
begin
  FText := FText + AValue;
  Result := Self;
end;

function TStringBuilder.Append(AValue: int64): TStringBuilder;
begin
  Result := Append(IntToStr(AValue));
end;

function TStringBuilder.Append(AValue: double): TStringBuilder;
begin
  Result := Append(FloatToStr(AValue));
end;

function TStringBuilder.Append(AValue: boolean): TStringBuilder;
begin
  Result := Append(BoolToStr(AValue, True));
end;

function TStringBuilder.Append(AValue: char; RepeatCount: integer): TStringBuilder;
begin
  Result := Append(StringOfChar(AValue, RepeatCount));
end;

function TStringBuilder.Append(const AValue: string; StartIndex, Count: integer): TStringBuilder;
begin
  Result := Append(Copy(AValue, StartIndex + 1, Count));
end;

function TStringBuilder.Append(const Fmt: string; const Args: array of const): TStringBuilder;
begin
  Result := Append(Format(Fmt, Args));
end;

function TStringBuilder.AppendFormat(const Fmt: string; const Args: array of const): TStringBuilder;
begin
  Result := Append(Format(Fmt, Args));
end;

function TStringBuilder.AppendLine(const AValue: string): TStringBuilder;
begin
  Result := Append(AValue + LineEnding);
end;

procedure TStringBuilder.Clear;
begin
  FText := '';
end;

function TStringBuilder.Insert(Index: integer; const AValue: string): TStringBuilder;
begin
  CheckRange(Index, 0);
  System.Insert(AValue, FText, Index + 1);
  Result := Self;
end;

function TStringBuilder.Insert(Index: integer; AValue: int64): TStringBuilder;
begin
  Result := Insert(Index, IntToStr(AValue));
end;

function TStringBuilder.Remove(StartIndex, RemLength: integer): TStringBuilder;
begin
  CheckRange(StartIndex, RemLength);
  Delete(FText, StartIndex + 1, RemLength);
  Result := Self;
end;

function TStringBuilder.Replace(const OldValue, NewValue: string): TStringBuilder;
begin
  FText := StringReplace(FText, OldValue, NewValue, [rfReplaceAll]);
  Result := Self;
end;

function TStringBuilder.ToString: string;
begin
  Result := FText;
end;

function TStringBuilder.ToString(StartIndex, ALength: integer): string;
begin
  CheckRange(StartIndex, ALength);
  Result := Copy(FText, StartIndex + 1, ALength);
end;

end.
