{ The unit classes: lists, string lists and streams. }
unit Classes;

{$mode objfpc}{$H+}

interface

uses
  SysUtils, Types;

const
  { Makes a new, empty file. }
  fmCreate = $FF00;
  { Opens a file for reading. }
  fmOpenRead = 0;
  { Opens a file for writing. }
  fmOpenWrite = 1;
  { Opens a file for reading and writing. }
  fmOpenReadWrite = 2;
  { Makes `Seek` count from the start. }
  soFromBeginning = 0;
  { Makes `Seek` count from the current position. }
  soFromCurrent = 1;
  { Makes `Seek` count from the end. }
  soFromEnd = 2;
  { A sorted list does not add a string that it already has. }
  dupIgnore = Types.dupIgnore;
  { A sorted list adds a string that it already has. }
  dupAccept = Types.dupAccept;
  { It is an error to add a string that a sorted list already has. }
  dupError = Types.dupError;
  { The most items that a list can have. }
  MaxListSize = MaxInt div 16;

type
  { A point with integer coordinates. }
  TPoint = Types.TPoint;
  { A rectangle. }
  TRect = Types.TRect;
  { What a sorted list does with a string that it already has. }
  TDuplicates = Types.TDuplicates;
  { A method that is told that something has happened. }
  TNotifyEvent = procedure(Sender: TObject) of object;
  { Where `Seek` counts from. }
  TSeekOrigin = (soBeginning, soCurrent, soEnd);
  { What has happened to an item of a list. }
  TListNotification = (lnAdded, lnExtracted, lnDeleted);
  { Negative if `Item1` comes first, zero if they are equal, and positive otherwise. }
  TListSortCompare = function(Item1, Item2: pointer): integer;
  { A wrong use of a list. }
  EListError = class(Exception);
  { A wrong use of a string list. }
  EStringListError = class(Exception);
  { An operation that an object does not allow now. }
  EInvalidOperation = class(Exception);
  { An error of a stream. }
  EStreamError = class(Exception);
  { A file could not be made. }
  EFCreateError = class(EStreamError);
  { A file could not be opened. }
  EFOpenError = class(EStreamError);
  { An error in reading or writing a stream. }
  EFilerError = class(EStreamError);
  { A stream has fewer bytes than were needed. }
  EReadError = class(EFilerError);
  { A stream did not take all the bytes. }
  EWriteError = class(EFilerError);
  TFPList = class;

  { Visits the items of a list, for `for … in`. }
  TListEnumerator = class
  private
    FList: TFPList;
    FPosition: integer;
  public
    { Starts before the first item. }
    constructor Create(AList: TFPList);
    { The current item. }
    function GetCurrent: pointer;
    { Goes to the next item. Returns whether there is one. }
    function MoveNext: boolean;
    { The current item. }
    property Current: pointer read GetCurrent;
  end;

  { A list of pointers, counted from 0. }
  TFPList = class
  private
    FItems: array of pointer;
    FCount: integer;
    FCompare: TListSortCompare;
    procedure CheckIndex(Index: integer);
    function CompareAt(A, B: integer): integer;
    function GetCapacity: integer;
    procedure SetCapacity(Value: integer);
    procedure SetCount(Value: integer);
  protected
    function Get(Index: integer): pointer;
    procedure Put(Index: integer; Item: pointer);
    { Runs after an item has been added or removed. }
    procedure Notify(Ptr: pointer; Action: TListNotification); virtual;
    procedure RemoveAt(Index: integer; Action: TListNotification);
  public
    destructor Destroy; override;
    { Adds an item at the end, and returns its index. }
    function Add(Item: pointer): integer;
    { Adds the items of another list. }
    procedure AddList(AList: TFPList);
    { Replaces the items by those of another list. }
    procedure Assign(AList: TFPList);
    { Removes all items. }
    procedure Clear; virtual;
    { Removes the item at an index. }
    procedure Delete(Index: integer);
    { Swaps two items. }
    procedure Exchange(Index1, Index2: integer);
    { Removes an item without freeing it. Returns it, or nil if the list does not have it. }
    function Extract(Item: pointer): pointer;
    { The first item, or nil. }
    function First: pointer;
    { The last item, or nil. }
    function Last: pointer;
    { Lets `for … in` visit the items. }
    function GetEnumerator: TListEnumerator;
    { The index of an item, or -1. }
    function IndexOf(Item: pointer): integer;
    { Inserts an item at an index. }
    procedure Insert(Index: integer; Item: pointer);
    { Moves an item to another index. }
    procedure Move(CurIndex, NewIndex: integer);
    { Removes the items that are nil. }
    procedure Pack;
    { Removes an item. Returns the index that it had, or -1. }
    function Remove(Item: pointer): integer;
    { Sorts the items in the order that a function gives. }
    procedure Sort(Compare: TListSortCompare);
    { The number of items that there is room for. }
    property Capacity: integer read GetCapacity write SetCapacity;
    { The number of items. }
    property Count: integer read FCount write SetCount;
    { The item at an index. }
    property Items[Index: integer]: pointer read Get write Put; default;
  end;

  { A list of pointers, counted from 0. }
  TList = class(TFPList);

  { An object that can be copied with `Assign`. }
  TPersistent = class
  protected
    { Copies this object into one that does not know how to. }
    procedure AssignTo(Dest: TPersistent); virtual;
  public
    { Copies the contents of another object. }
    procedure Assign(Source: TPersistent); virtual;
  end;

  { A sequence of bytes, with a position at which it is read and written. }
  TStream = class
  protected
    function GetPosition: int64; virtual;
    procedure SetPosition(const Pos: int64); virtual;
    function GetSize: int64; virtual;
    procedure SetSize(const NewSize: int64); virtual;
    { The bytes from the position to the end. }
    function ReadRest: string;
    procedure WriteText(const S: string);
  public
    { Reads up to `Count` bytes, and returns how many it has read. }
    function Read(var Buffer; Count: longint): longint; virtual;
    { Writes up to `Count` bytes, and returns how many it has written. }
    function Write(const Buffer; Count: longint): longint; virtual;
    { Changes the position, and returns the new one. }
    function Seek(const Offset: int64; Origin: TSeekOrigin): int64; overload; virtual;
    { The same, with an origin such as `soFromBeginning`. }
    function Seek(Offset: longint; Origin: word): longint; overload;
    { Reads `Count` bytes. It is an error if there are fewer. }
    procedure ReadBuffer(var Buffer; Count: longint);
    { Writes `Count` bytes. It is an error if that fails. }
    procedure WriteBuffer(const Buffer; Count: longint);
    { Writes `Count` bytes of another stream, or with 0, all of it. }
    function CopyFrom(Source: TStream; Count: int64): int64;
    { Reads 1 byte. }
    function ReadByte: byte;
    { Reads a number of 2 bytes. }
    function ReadWord: word;
    { Reads a number of 4 bytes. }
    function ReadDWord: cardinal;
    { Reads a number of 8 bytes. }
    function ReadQWord: qword;
    { Reads what `WriteAnsiString` has written. }
    function ReadAnsiString: string;
    { Writes 1 byte. }
    procedure WriteByte(B: byte);
    { Writes a number of 2 bytes. }
    procedure WriteWord(W: word);
    { Writes a number of 4 bytes. }
    procedure WriteDWord(D: cardinal);
    { Writes a number of 8 bytes. }
    procedure WriteQWord(Q: qword);
    { Writes the length of a string, then its characters. }
    procedure WriteAnsiString(const S: string);
    { The number of bytes before the next one to be read or written. }
    property Position: int64 read GetPosition write SetPosition;
    { The number of bytes. }
    property Size: int64 read GetSize write SetSize;
  end;

  { The bytes of a file. }
  TFileStream = class(TStream)
  private
    FFile: file;
    FFileName: string;
    FPosition: int64;
    FIsOpen, FCanRead, FCanWrite: boolean;
  protected
    procedure SetSize(const NewSize: int64); override;
  public
    { Opens a file, in a mode such as `fmOpenRead` or `fmCreate`. }
    constructor Create(const AFileName: string; Mode: word; Rights: cardinal = 438);
    destructor Destroy; override;
    function Read(var Buffer; Count: longint): longint; override;
    function Write(const Buffer; Count: longint): longint; override;
    function Seek(const Offset: int64; Origin: TSeekOrigin): int64; overload; override;
    { The name of the file. }
    property FileName: string read FFileName;
  end;

  { Bytes in memory. }
  TMemoryStream = class(TStream)
  private
    FBytes: TBytes;
    FSize, FPosition: int64;
    function GetMemory: pointer;
  public
    { Changes the number of bytes. }
    procedure SetSize(const NewSize: int64); override;
    { Removes all bytes. }
    procedure Clear;
    function Read(var Buffer; Count: longint): longint; override;
    function Write(const Buffer; Count: longint): longint; override;
    function Seek(const Offset: int64; Origin: TSeekOrigin): int64; overload; override;
    { Replaces the bytes by all those of another stream. }
    procedure LoadFromStream(Stream: TStream);
    { Writes all bytes to another stream. }
    procedure SaveToStream(Stream: TStream);
    { Replaces the bytes by those of a file. }
    procedure LoadFromFile(const FileName: string);
    { Writes all bytes to a new file. }
    procedure SaveToFile(const FileName: string);
    { A pointer to the first byte. }
    property Memory: pointer read GetMemory;
  end;

  { A stream over an array of bytes. }
  TBytesStream = class(TMemoryStream)
  public
    { Starts with these bytes. }
    constructor Create(const ABytes: TBytes = nil);
    { The bytes. The array may be longer than `Size`. }
    property Bytes: TBytes read FBytes;
  end;

  { A stream over the characters of a string. }
  TStringStream = class(TBytesStream)
  private
    function GetDataString: string;
  public
    { Starts with this text, at position 0. }
    constructor Create(const AString: string = '');
    { Reads up to `Count` characters. }
    function ReadString(Count: longint): string;
    { Writes the characters of a string. }
    procedure WriteString(const AString: string);
    { The whole text. }
    property DataString: string read GetDataString;
  end;

  TStrings = class;

  { Visits the strings of a list, for `for … in`. }
  TStringsEnumerator = class
  private
    FStrings: TStrings;
    FPosition: integer;
  public
    { Starts before the first string. }
    constructor Create(AStrings: TStrings);
    { The current string. }
    function GetCurrent: string;
    { Goes to the next string. Returns whether there is one. }
    function MoveNext: boolean;
    { The current string. }
    property Current: string read GetCurrent;
  end;

  { Any list of strings, counted from 0. `TStringList` is the one to create. }
  TStrings = class(TPersistent)
  private
    FDelimiter, FQuoteChar, FNameValueSeparator: char;
    FLineBreak: string;
    FStrictDelimiter, FSkipLastLineBreak: boolean;
    FUpdateCount: integer;
    function Joined(Between, Quote: char): string;
    procedure AddParts(const S: string; Between, Quote: char; IsStrict: boolean);
    function GetCommaText: string;
    procedure SetCommaText(const Value: string);
    function GetDelimitedText: string;
    procedure SetDelimitedText(const Value: string);
    function GetName(Index: integer): string;
    function GetValueFromIndex(Index: integer): string;
    procedure SetValueFromIndex(Index: integer; const Value: string);
    function GetValue(const Name: string): string;
    procedure SetValue(const Name, Value: string);
    function GetTrailingLineBreak: boolean;
    procedure SetTrailingLineBreak(Value: boolean);
  protected
    function Get(Index: integer): string; virtual; abstract;
    function GetCount: integer; virtual; abstract;
    function GetObject(Index: integer): TObject; virtual;
    procedure PutObject(Index: integer; AObject: TObject); virtual;
    procedure Put(Index: integer; const S: string); virtual;
    function GetCapacity: integer; virtual;
    procedure SetCapacity(NewCapacity: integer); virtual;
    function GetTextStr: string; virtual;
    procedure SetTextStr(const Value: string); virtual;
    procedure SetUpdateState(Updating: boolean); virtual;
    { Compares two strings, for searching and sorting. }
    function DoCompareText(const S1, S2: string): PtrInt; virtual;
  public
    { Makes an empty list. }
    constructor Create;
    { Adds a string, and returns its index. }
    function Add(const S: string): integer; overload; virtual;
    { Adds the result of `Format`. }
    function Add(const Fmt: string; const Args: array of const): integer; overload;
    { Adds a string with an object, and returns its index. }
    function AddObject(const S: string; AObject: TObject): integer; virtual;
    { Adds `name=value`. }
    function AddPair(const AName, AValue: string): TStrings;
    { Adds the strings and objects of another list. }
    procedure AddStrings(TheStrings: TStrings; ClearFirst: boolean = False); overload;
    { Adds the strings of an array. }
    procedure AddStrings(const TheStrings: array of string; ClearFirst: boolean = False); overload;
    { Adds each line of a text. }
    procedure AddText(const S: string);
    { Adds the parts of a text, as `CommaText` splits it. }
    procedure AddCommaText(const S: string);
    { Adds the parts of a text, as `DelimitedText` splits it. }
    procedure AddDelimitedText(const S: string); overload;
    { The same, with this delimiter. }
    procedure AddDelimitedText(const S: string; ADelimiter: char;
      AStrictDelimiter: boolean); overload;
    { Adds a string. }
    procedure Append(const S: string);
    { Copies the strings, objects and delimiters of another list. }
    procedure Assign(Source: TPersistent); override;
    { Holds back `OnChange` until `EndUpdate`. }
    procedure BeginUpdate;
    { Ends what `BeginUpdate` has begun. }
    procedure EndUpdate;
    { Removes all strings. }
    procedure Clear; virtual; abstract;
    { Removes the string at an index. }
    procedure Delete(Index: integer); virtual; abstract;
    { Inserts a string at an index. }
    procedure Insert(Index: integer; const S: string); virtual; abstract;
    { Inserts a string with an object. }
    procedure InsertObject(Index: integer; const S: string; AObject: TObject);
    { Whether another list has the same strings. }
    function Equals(Obj: TObject): boolean; override;
    { Swaps two strings, with their objects. }
    procedure Exchange(Index1, Index2: integer); virtual;
    { Lets `for … in` visit the strings. }
    function GetEnumerator: TStringsEnumerator;
    { Splits the string `name=value` at an index. }
    procedure GetNameValue(Index: integer; out AName, AValue: string);
    { The index of a string, or -1. }
    function IndexOf(const S: string): integer; virtual;
    { The index of the string `name=value` with this name, or -1. }
    function IndexOfName(const Name: string): integer; virtual;
    { The index of the string with this object, or -1. }
    function IndexOfObject(AObject: TObject): integer; virtual;
    { Moves a string to another index. }
    procedure Move(CurIndex, NewIndex: integer); virtual;
    { Removes the last string, and returns it. }
    function Pop: string;
    { Removes the first string, and returns it. }
    function Shift: string;
    { Replaces the strings by the remaining lines of a stream. }
    procedure LoadFromStream(Stream: TStream); virtual;
    { Writes each string to a stream as a line. }
    procedure SaveToStream(Stream: TStream); virtual;
    { Replaces the strings by the lines of a file. }
    procedure LoadFromFile(const FileName: string); virtual;
    { Writes each string to a new file as a line. }
    procedure SaveToFile(const FileName: string); virtual;
    { The strings as an array. }
    function ToStringArray: TStringArray;
    { The number of strings that there is room for. }
    property Capacity: integer read GetCapacity write SetCapacity;
    { All strings, with commas between them and quotes where needed. }
    property CommaText: string read GetCommaText write SetCommaText;
    { The number of strings. }
    property Count: integer read GetCount;
    { All strings, with `Delimiter` between them and quotes where needed. }
    property DelimitedText: string read GetDelimitedText write SetDelimitedText;
    { The character between the parts of `DelimitedText`. }
    property Delimiter: char read FDelimiter write FDelimiter;
    { The text between the lines of `Text`. }
    property LineBreak: string read FLineBreak write FLineBreak;
    { The part before `=` of the string at an index. }
    property Names[Index: integer]: string read GetName;
    { The character between a name and its value. }
    property NameValueSeparator: char read FNameValueSeparator write FNameValueSeparator;
    { The object of the string at an index. }
    property Objects[Index: integer]: TObject read GetObject write PutObject;
    { The quote of `DelimitedText`. }
    property QuoteChar: char read FQuoteChar write FQuoteChar;
    { Whether `Text` ends without a line break. }
    property SkipLastLineBreak: boolean read FSkipLastLineBreak write FSkipLastLineBreak;
    { Whether only `Delimiter` splits `DelimitedText`. Otherwise spaces do too. }
    property StrictDelimiter: boolean read FStrictDelimiter write FStrictDelimiter;
    { The string at an index. }
    property Strings[Index: integer]: string read Get write Put; default;
    { All strings, each as a line. }
    property Text: string read GetTextStr write SetTextStr;
    { Whether `Text` ends with a line break. }
    property TrailingLineBreak: boolean read GetTrailingLineBreak write SetTrailingLineBreak;
    { The part after `=` of the string at an index. }
    property ValueFromIndex[Index: integer]: string read GetValueFromIndex write SetValueFromIndex;
    { The value in the string `name=value` with this name. }
    property Values[const Name: string]: string read GetValue write SetValue;
  end;

  TStringList = class;
  { Negative if the string at `Index1` comes first, zero if they are equal, and positive otherwise. }
  TStringListSortCompare = function(List: TStringList; Index1, Index2: integer): integer;

  { A list of strings, counted from 0. Each can have an object. }
  TStringList = class(TStrings)
  private
    FStrings: array of string;
    FObjects: array of TObject;
    FCount: integer;
    FSorted, FCaseSensitive, FOwnsObjects: boolean;
    FDuplicates: TDuplicates;
    FOnChange, FOnChanging: TNotifyEvent;
    FCompare: TStringListSortCompare;
    procedure CheckIndex(Index: integer);
    procedure CheckUnsorted;
    function CompareAt(A, B: integer): integer;
    procedure ExchangeAt(A, B: integer);
    procedure SetSorted(Value: boolean);
    procedure SetCaseSensitive(Value: boolean);
  protected
    { Runs after each change. }
    procedure Changed; virtual;
    { Runs before each change. }
    procedure Changing; virtual;
    function Get(Index: integer): string; override;
    function GetCount: integer; override;
    function GetObject(Index: integer): TObject; override;
    procedure Put(Index: integer; const S: string); override;
    procedure PutObject(Index: integer; AObject: TObject); override;
    function GetCapacity: integer; override;
    procedure SetCapacity(NewCapacity: integer); override;
    procedure SetUpdateState(Updating: boolean); override;
    function DoCompareText(const S1, S2: string): PtrInt; override;
    procedure InsertItem(Index: integer; const S: string); virtual;
  public
    destructor Destroy; override;
    { Adds a string at the end, or in its place if the list is sorted. Returns its index. }
    function Add(const S: string): integer; overload; override;
    { Removes all strings. }
    procedure Clear; override;
    { Removes the string at an index. }
    procedure Delete(Index: integer); override;
    { Swaps two strings, with their objects. }
    procedure Exchange(Index1, Index2: integer); override;
    { Whether a sorted list has a string. `Index` is where it is, or where it would go. }
    function Find(const S: string; out Index: integer): boolean; virtual;
    { The index of a string, or -1. }
    function IndexOf(const S: string): integer; override;
    { Inserts a string at an index. }
    procedure Insert(Index: integer; const S: string); override;
    { Sorts the strings. }
    procedure Sort; virtual;
    { Sorts the strings in the order that a function gives. }
    procedure CustomSort(CompareFn: TStringListSortCompare); virtual;
    { Whether searching and sorting tell `a` from `A`. }
    property CaseSensitive: boolean read FCaseSensitive write SetCaseSensitive;
    { What a sorted list does with a string that it already has. }
    property Duplicates: TDuplicates read FDuplicates write FDuplicates;
    { A method that runs after each change. }
    property OnChange: TNotifyEvent read FOnChange write FOnChange;
    { A method that runs before each change. }
    property OnChanging: TNotifyEvent read FOnChanging write FOnChanging;
    { Whether the list frees the object of a string that it removes. }
    property OwnsObjects: boolean read FOwnsObjects write FOwnsObjects;
    { Whether the list keeps its strings sorted. }
    property Sorted: boolean read FSorted write SetSorted;
  end;

{ The point with these coordinates. }
function Point(AX, AY: integer): TPoint;
{ The rectangle with these edges. }
function Rect(ALeft, ATop, ARight, ABottom: integer): TRect;

implementation

constructor TListEnumerator.Create(AList: TFPList);
begin
  FList := AList;
  FPosition := -1;
end;

function TListEnumerator.GetCurrent: pointer;
begin
  Result := FList[FPosition];
end;

function TListEnumerator.MoveNext: boolean;
begin
  Inc(FPosition);
  Result := FPosition < FList.Count;
end;

procedure FailAtIndex(Kind: ExceptClass; Index: integer);
begin
  raise Kind.Create('List index (' + IntToStr(Index) + ') out of bounds');
end;

{ The capacity that a full list gets. }
function Grown(Capacity: integer): integer;
begin
  if Capacity < 16 then Result := 16 else Result := 2 * Capacity;
end;

type
  TCompareAt = function(A, B: integer): integer of object;
  TExchangeAt = procedure(A, B: integer) of object;

{ Sorts the items from First to Last. It recurses only into the shorter part. }
procedure QuickSort(First, Last: integer; Compare: TCompareAt; Exchange: TExchangeAt);
var
  Left, Right, Pivot: integer;
begin
  while First < Last do
  begin
    Left := First;
    Right := Last;
    Pivot := (First + Last) div 2;
    while Left <= Right do
    begin
      while (Left < Last) and (Left <> Pivot) and (Compare(Pivot, Left) > 0) do Inc(Left);
      while (Right > First) and (Right <> Pivot) and (Compare(Pivot, Right) < 0) do Dec(Right);
      if Left > Right then Break;
      Exchange(Left, Right);
      if Pivot = Left then Pivot := Right
      else if Pivot = Right then Pivot := Left;
      Inc(Left);
      Dec(Right);
    end;
    if Right - First < Last - Left then
    begin
      QuickSort(First, Right, Compare, Exchange);
      First := Left;
    end
    else
    begin
      QuickSort(Left, Last, Compare, Exchange);
      Last := Right;
    end;
  end;
end;

procedure TFPList.CheckIndex(Index: integer);
begin
  if (Index < 0) or (Index >= FCount) then FailAtIndex(EListError, Index);
end;

function TFPList.CompareAt(A, B: integer): integer;
begin
  Result := FCompare(FItems[A], FItems[B]);
end;

function TFPList.GetCapacity: integer;
begin
  Result := Length(FItems);
end;

procedure TFPList.SetCapacity(Value: integer);
begin
  if (Value < FCount) or (Value > MaxListSize) then
    raise EListError.Create('List capacity (' + IntToStr(Value) + ') exceeded.');
  SetLength(FItems, Value);
end;

procedure TFPList.SetCount(Value: integer);
begin
  if Value < 0 then raise EListError.Create('List count (' + IntToStr(Value) + ') out of bounds.');
  while FCount > Value do Delete(FCount - 1);
  while FCount < Value do Add(nil);
end;

function TFPList.Get(Index: integer): pointer;
begin
  CheckIndex(Index);
  Result := FItems[Index];
end;

procedure TFPList.Put(Index: integer; Item: pointer);
var
  Old: pointer;
begin
  Old := Get(Index);
  FItems[Index] := Item;
  if Old = Item then Exit;
  if Old <> nil then Notify(Old, lnDeleted);
  if Item <> nil then Notify(Item, lnAdded);
end;

procedure TFPList.Notify(Ptr: pointer; Action: TListNotification);
begin
end;

procedure TFPList.RemoveAt(Index: integer; Action: TListNotification);
var
  Old: pointer;
  I: integer;
begin
  Old := Get(Index);
  Dec(FCount);
  for I := Index to FCount - 1 do FItems[I] := FItems[I + 1];
  FItems[FCount] := nil;
  if Old <> nil then Notify(Old, Action);
end;

destructor TFPList.Destroy;
begin
  Clear;
  inherited Destroy;
end;

function TFPList.Add(Item: pointer): integer;
begin
  Result := FCount;
  Insert(FCount, Item);
end;

procedure TFPList.AddList(AList: TFPList);
var
  I: integer;
begin
  for I := 0 to AList.Count - 1 do Add(AList[I]);
end;

procedure TFPList.Assign(AList: TFPList);
begin
  Clear;
  AddList(AList);
end;

procedure TFPList.Clear;
begin
  SetCount(0);
  FItems := nil;
end;

procedure TFPList.Delete(Index: integer);
begin
  RemoveAt(Index, lnDeleted);
end;

procedure TFPList.Exchange(Index1, Index2: integer);
var
  Item: pointer;
begin
  Item := Get(Index1);
  FItems[Index1] := Get(Index2);
  FItems[Index2] := Item;
end;

function TFPList.Extract(Item: pointer): pointer;
begin
  if IndexOf(Item) < 0 then Exit(nil);
  RemoveAt(IndexOf(Item), lnExtracted);
  Result := Item;
end;

function TFPList.First: pointer;
begin
  if FCount = 0 then Result := nil else Result := FItems[0];
end;

function TFPList.Last: pointer;
begin
  if FCount = 0 then Result := nil else Result := FItems[FCount - 1];
end;

function TFPList.GetEnumerator: TListEnumerator;
begin
  Result := TListEnumerator.Create(Self);
end;

function TFPList.IndexOf(Item: pointer): integer;
var
  I: integer;
begin
  for I := 0 to FCount - 1 do
    if FItems[I] = Item then Exit(I);
  Result := -1;
end;

procedure TFPList.Insert(Index: integer; Item: pointer);
var
  I: integer;
begin
  if Index <> FCount then CheckIndex(Index);
  if FCount = Length(FItems) then SetLength(FItems, Grown(FCount));
  for I := FCount downto Index + 1 do FItems[I] := FItems[I - 1];
  FItems[Index] := Item;
  Inc(FCount);
  if Item <> nil then Notify(Item, lnAdded);
end;

procedure TFPList.Move(CurIndex, NewIndex: integer);
var
  I: integer;
begin
  CheckIndex(CurIndex);
  CheckIndex(NewIndex);
  for I := CurIndex to NewIndex - 1 do Exchange(I, I + 1);
  for I := CurIndex downto NewIndex + 1 do Exchange(I, I - 1);
end;

procedure TFPList.Pack;
var
  I: integer;
begin
  for I := FCount - 1 downto 0 do
    if FItems[I] = nil then Delete(I);
end;

function TFPList.Remove(Item: pointer): integer;
begin
  Result := IndexOf(Item);
  if Result >= 0 then Delete(Result);
end;

procedure TFPList.Sort(Compare: TListSortCompare);
begin
  FCompare := Compare;
  QuickSort(0, FCount - 1, @CompareAt, @Exchange);
end;

procedure TPersistent.AssignTo(Dest: TPersistent);
begin
  raise EConvertError.Create('Cannot assign a ' + ClassName + ' to a ' + Dest.ClassName + '.');
end;

procedure TPersistent.Assign(Source: TPersistent);
begin
  if Source = nil then raise EConvertError.Create('Cannot assign a Nil to a ' + ClassName + '.');
  Source.AssignTo(Self);
end;

function TStream.GetPosition: int64;
begin
  Result := Seek(0, soCurrent);
end;

procedure TStream.SetPosition(const Pos: int64);
begin
  Seek(Pos, soBeginning);
end;

function TStream.GetSize: int64;
var
  Saved: int64;
begin
  Saved := Position;
  Result := Seek(0, soEnd);
  Position := Saved;
end;

procedure TStream.SetSize(const NewSize: int64);
begin
end;

function TStream.ReadRest: string;
var
  Chunk: array[0..1023] of char;
  Piece: string;
  Count: longint;
begin
  Result := '';
  repeat
    Count := Read(Chunk, SizeOf(Chunk));
    SetString(Piece, PChar(@Chunk[0]), Count);
    Result := Result + Piece;
  until Count <= 0;
end;

procedure TStream.WriteText(const S: string);
begin
  if S <> '' then WriteBuffer(S[1], Length(S));
end;

function TStream.Read(var Buffer; Count: longint): longint;
begin
  raise EStreamError.Create('Reading from ' + ClassName + ' is not supported');
end;

function TStream.Write(const Buffer; Count: longint): longint;
begin
  raise EStreamError.Create('Writing to ' + ClassName + ' is not supported');
end;

function TStream.Seek(const Offset: int64; Origin: TSeekOrigin): int64;
begin
  raise EStreamError.Create(ClassName + '.Seek not implemented');
end;

function TStream.Seek(Offset: longint; Origin: word): longint;
begin
  Result := Seek(Offset, TSeekOrigin(Origin));
end;

procedure TStream.ReadBuffer(var Buffer; Count: longint);
begin
  if Read(Buffer, Count) < Count then raise EReadError.Create('Stream read error');
end;

procedure TStream.WriteBuffer(const Buffer; Count: longint);
begin
  if Write(Buffer, Count) < Count then raise EWriteError.Create('Stream write error');
end;

function TStream.CopyFrom(Source: TStream; Count: int64): int64;
var
  Bytes: string;
begin
  if Count = 0 then
  begin
    Source.Position := 0;
    Bytes := Source.ReadRest;
  end
  else
  begin
    SetLength(Bytes, Count);
    Source.ReadBuffer(Bytes[1], Count);
  end;
  WriteText(Bytes);
  Result := Length(Bytes);
end;

function TStream.ReadByte: byte;
begin
  ReadBuffer(Result, 1);
end;

function TStream.ReadWord: word;
begin
  ReadBuffer(Result, 2);
end;

function TStream.ReadDWord: cardinal;
begin
  ReadBuffer(Result, 4);
end;

function TStream.ReadQWord: qword;
begin
  ReadBuffer(Result, 8);
end;

function TStream.ReadAnsiString: string;
begin
  Result := StringOfChar(#0, ReadDWord);
  if Result <> '' then ReadBuffer(Result[1], Length(Result));
end;

procedure TStream.WriteByte(B: byte);
begin
  WriteBuffer(B, 1);
end;

procedure TStream.WriteWord(W: word);
begin
  WriteBuffer(W, 2);
end;

procedure TStream.WriteDWord(D: cardinal);
begin
  WriteBuffer(D, 4);
end;

procedure TStream.WriteQWord(Q: qword);
begin
  WriteBuffer(Q, 8);
end;

procedure TStream.WriteAnsiString(const S: string);
begin
  WriteDWord(Length(S));
  WriteText(S);
end;

function Sought(Offset, Position, Size: int64; Origin: TSeekOrigin): int64;
begin
  case Origin of
    soBeginning: Result := Offset;
    soCurrent: Result := Position + Offset;
    soEnd: Result := Size + Offset;
  end;
end;

procedure TFileStream.SetSize(const NewSize: int64);
begin
  if not FCanWrite then raise EStreamError.Create('Stream write error');
  FPosition := FileSize(FFile);
  if NewSize > FPosition then WriteText(StringOfChar(#0, NewSize - FPosition));
  System.Seek(FFile, NewSize);
  Truncate(FFile);
  FPosition := NewSize;
end;

constructor TFileStream.Create(const AFileName: string; Mode: word; Rights: cardinal);
const
  Reasons: array[boolean] of string = ('Permission denied', 'No such file or directory');
var
  IsNew: boolean;
  Code: integer;
begin
  FFileName := AFileName;
  IsNew := Mode and fmCreate = fmCreate;
  FCanRead := IsNew or (Mode and 3 <> fmOpenWrite);
  FCanWrite := IsNew or (Mode and 3 <> fmOpenRead);
  { An empty name would stand for the standard input or output. }
  Code := 2;
  if AFileName <> '' then
  begin
    AssignFile(FFile, AFileName);
    {$I-}
    if IsNew then Rewrite(FFile, 1) else Reset(FFile, 1);
    {$I+}
    Code := IOResult;
  end;
  FIsOpen := Code = 0;
  if FIsOpen then Exit;
  if IsNew then
    raise EFCreateError.Create('Unable to create file "' + AFileName + '": ' + Reasons[Code <= 3]);
  raise EFOpenError.Create('Unable to open file "' + AFileName + '": ' + Reasons[Code <= 3]);
end;

destructor TFileStream.Destroy;
begin
  if FIsOpen then CloseFile(FFile);
  inherited Destroy;
end;

function TFileStream.Read(var Buffer; Count: longint): longint;
begin
  if not FCanRead or (Count <= 0) or (FPosition >= FileSize(FFile)) then Exit(0);
  System.Seek(FFile, FPosition);
  BlockRead(FFile, Buffer, Count, Result);
  Inc(FPosition, Result);
end;

function TFileStream.Write(const Buffer; Count: longint): longint;
begin
  if not FCanWrite or (Count <= 0) then Exit(0);
  if FPosition > FileSize(FFile) then Size := Position;
  System.Seek(FFile, FPosition);
  BlockWrite(FFile, Buffer, Count, Result);
  Inc(FPosition, Result);
end;

function TFileStream.Seek(const Offset: int64; Origin: TSeekOrigin): int64;
begin
  Result := Sought(Offset, FPosition, FileSize(FFile), Origin);
  if Result < 0 then Result := -1 else FPosition := Result;
end;

type
  TStreamUser = procedure(Stream: TStream) of object;

procedure UseFile(const FileName: string; Mode: word; User: TStreamUser);
var
  Stream: TStream;
begin
  Stream := TFileStream.Create(FileName, Mode);
  try
    User(Stream);
  finally
    Stream.Free;
  end;
end;

function TMemoryStream.GetMemory: pointer;
begin
  if FBytes = nil then Result := nil else Result := @FBytes[0];
end;

procedure TMemoryStream.SetSize(const NewSize: int64);
begin
  if NewSize > Length(FBytes) then SetLength(FBytes, NewSize + NewSize div 2);
  FSize := NewSize;
  if FPosition > FSize then FPosition := FSize;
end;

procedure TMemoryStream.Clear;
begin
  SetSize(0);
  FBytes := nil;
end;

function TMemoryStream.Read(var Buffer; Count: longint): longint;
begin
  if (Count <= 0) or (FPosition < 0) or (FPosition >= FSize) then Exit(0);
  if Count > FSize - FPosition then Result := FSize - FPosition else Result := Count;
  Move(FBytes[FPosition], Buffer, Result);
  Inc(FPosition, Result);
end;

function TMemoryStream.Write(const Buffer; Count: longint): longint;
begin
  if (Count <= 0) or (FPosition < 0) then Exit(0);
  if FPosition + Count > FSize then SetSize(FPosition + Count);
  Move(Buffer, FBytes[FPosition], Count);
  Inc(FPosition, Count);
  Result := Count;
end;

function TMemoryStream.Seek(const Offset: int64; Origin: TSeekOrigin): int64;
begin
  FPosition := Sought(Offset, FPosition, FSize, Origin);
  Result := FPosition;
end;

procedure TMemoryStream.LoadFromStream(Stream: TStream);
begin
  Stream.Position := 0;
  SetSize(Stream.Size);
  if FSize > 0 then Stream.ReadBuffer(FBytes[0], FSize);
end;

procedure TMemoryStream.SaveToStream(Stream: TStream);
begin
  if FSize > 0 then Stream.WriteBuffer(FBytes[0], FSize);
end;

procedure TMemoryStream.LoadFromFile(const FileName: string);
begin
  UseFile(FileName, fmOpenRead, @LoadFromStream);
end;

procedure TMemoryStream.SaveToFile(const FileName: string);
begin
  UseFile(FileName, fmCreate, @SaveToStream);
end;

constructor TBytesStream.Create(const ABytes: TBytes);
begin
  FBytes := ABytes;
  FSize := Length(ABytes);
end;

function TStringStream.GetDataString: string;
begin
  SetString(Result, PChar(Memory), FSize);
end;

constructor TStringStream.Create(const AString: string);
begin
  WriteText(AString);
  FPosition := 0;
end;

function TStringStream.ReadString(Count: longint): string;
begin
  Result := StringOfChar(#0, Count);
  if Count > 0 then SetLength(Result, Read(Result[1], Count));
end;

procedure TStringStream.WriteString(const AString: string);
begin
  WriteText(AString);
end;

constructor TStringsEnumerator.Create(AStrings: TStrings);
begin
  FStrings := AStrings;
  FPosition := -1;
end;

function TStringsEnumerator.GetCurrent: string;
begin
  Result := FStrings[FPosition];
end;

function TStringsEnumerator.MoveNext: boolean;
begin
  Inc(FPosition);
  Result := FPosition < FStrings.Count;
end;

function TStrings.Joined(Between, Quote: char): string;
var
  I: integer;
  C: char;
  NeedsQuotes: boolean;
begin
  Result := '';
  for I := 0 to Count - 1 do
  begin
    NeedsQuotes := (Count = 1) and (Get(I) = '');
    for C in Get(I) do
      if (C = Between) or (C = Quote) or ((C <= ' ') and not FStrictDelimiter) then
        NeedsQuotes := True;
    if I > 0 then Result := Result + Between;
    if NeedsQuotes and (Quote <> #0) then Result := Result + AnsiQuotedStr(Get(I), Quote)
    else Result := Result + Get(I);
  end;
end;

procedure TStrings.AddParts(const S: string; Between, Quote: char; IsStrict: boolean);
var
  At, Start: SizeInt;

  procedure SkipSpace;
  begin
    while not IsStrict and (At <= Length(S)) and (S[At] <= ' ') do Inc(At);
  end;

begin
  At := 1;
  SkipSpace;
  while At <= Length(S) do
  begin
    Start := At;
    if (S[At] = Quote) and (Quote <> #0) then
    begin
      repeat
        At := Pos(Quote, S, At + 1) + 1;
        if At = 1 then At := Length(S) + 1;
      until (At > Length(S)) or (S[At] <> Quote);
      Add(AnsiDequotedStr(Copy(S, Start, At - Start), Quote));
    end
    else
    begin
      while (At <= Length(S)) and (S[At] <> Between) and (IsStrict or (S[At] > ' ')) do Inc(At);
      Add(Copy(S, Start, At - Start));
    end;
    SkipSpace;
    if (At <= Length(S)) and (S[At] = Between) then
    begin
      Inc(At);
      SkipSpace;
      if At > Length(S) then Add('');
    end;
  end;
end;

function TStrings.GetCommaText: string;
begin
  Result := Joined(',', '"');
end;

procedure TStrings.SetCommaText(const Value: string);
begin
  Clear;
  AddCommaText(Value);
end;

function TStrings.GetDelimitedText: string;
begin
  Result := Joined(FDelimiter, FQuoteChar);
end;

procedure TStrings.SetDelimitedText(const Value: string);
begin
  Clear;
  AddDelimitedText(Value);
end;

function TStrings.GetName(Index: integer): string;
begin
  Result := Copy(Get(Index), 1, Pos(FNameValueSeparator, Get(Index)) - 1);
end;

function TStrings.GetValueFromIndex(Index: integer): string;
begin
  Result := Copy(Get(Index), Pos(FNameValueSeparator, Get(Index)) + 1, MaxInt);
end;

procedure TStrings.SetValueFromIndex(Index: integer; const Value: string);
begin
  if Value = '' then Delete(Index) else Put(Index, GetName(Index) + FNameValueSeparator + Value);
end;

function TStrings.GetValue(const Name: string): string;
var
  Index: integer;
begin
  Index := IndexOfName(Name);
  if Index < 0 then Result := '' else Result := GetValueFromIndex(Index);
end;

procedure TStrings.SetValue(const Name, Value: string);
var
  Index: integer;
begin
  Index := IndexOfName(Name);
  if Index < 0 then AddPair(Name, Value) else Put(Index, Name + FNameValueSeparator + Value);
end;

function TStrings.GetTrailingLineBreak: boolean;
begin
  Result := not FSkipLastLineBreak;
end;

procedure TStrings.SetTrailingLineBreak(Value: boolean);
begin
  FSkipLastLineBreak := not Value;
end;

function TStrings.GetObject(Index: integer): TObject;
begin
  Result := nil;
end;

procedure TStrings.PutObject(Index: integer; AObject: TObject);
begin
end;

procedure TStrings.Put(Index: integer; const S: string);
var
  Kept: TObject;
begin
  Kept := GetObject(Index);
  Delete(Index);
  InsertObject(Index, S, Kept);
end;

function TStrings.GetCapacity: integer;
begin
  Result := Count;
end;

procedure TStrings.SetCapacity(NewCapacity: integer);
begin
end;

function TStrings.GetTextStr: string;
var
  I: integer;
begin
  Result := '';
  for I := 0 to Count - 1 do
  begin
    Result := Result + Get(I);
    if (I < Count - 1) or not FSkipLastLineBreak then Result := Result + FLineBreak;
  end;
end;

procedure TStrings.SetTextStr(const Value: string);
begin
  BeginUpdate;
  Clear;
  AddText(Value);
  EndUpdate;
end;

procedure TStrings.SetUpdateState(Updating: boolean);
begin
end;

function TStrings.DoCompareText(const S1, S2: string): PtrInt;
begin
  Result := CompareText(S1, S2);
end;

constructor TStrings.Create;
begin
  FDelimiter := ',';
  FQuoteChar := '"';
  FNameValueSeparator := '=';
  FLineBreak := LineEnding;
end;

function TStrings.Add(const S: string): integer;
begin
  Result := Count;
  Insert(Result, S);
end;

function TStrings.Add(const Fmt: string; const Args: array of const): integer;
begin
  Result := Add(Format(Fmt, Args));
end;

function TStrings.AddObject(const S: string; AObject: TObject): integer;
begin
  Result := Add(S);
  PutObject(Result, AObject);
end;

function TStrings.AddPair(const AName, AValue: string): TStrings;
begin
  Add(AName + FNameValueSeparator + AValue);
  Result := Self;
end;

procedure TStrings.AddStrings(TheStrings: TStrings; ClearFirst: boolean);
var
  I: integer;
begin
  if ClearFirst then Clear;
  for I := 0 to TheStrings.Count - 1 do AddObject(TheStrings[I], TheStrings.Objects[I]);
end;

procedure TStrings.AddStrings(const TheStrings: array of string; ClearFirst: boolean);
var
  S: string;
begin
  if ClearFirst then Clear;
  for S in TheStrings do Add(S);
end;

procedure TStrings.AddText(const S: string);
var
  Lines, Ending: string;
  Start, Stop: SizeInt;
begin
  Lines := S;
  Ending := FLineBreak;
  if Ending = LineEnding then Lines := AdjustLineBreaks(S);
  Start := 1;
  while Start <= Length(Lines) do
  begin
    Stop := Pos(Ending, Lines, Start);
    if Stop = 0 then Stop := Length(Lines) + 1;
    Add(Copy(Lines, Start, Stop - Start));
    Start := Stop + Length(Ending);
  end;
end;

procedure TStrings.AddCommaText(const S: string);
begin
  AddParts(S, ',', '"', FStrictDelimiter);
end;

procedure TStrings.AddDelimitedText(const S: string);
begin
  AddParts(S, FDelimiter, FQuoteChar, FStrictDelimiter);
end;

procedure TStrings.AddDelimitedText(const S: string; ADelimiter: char; AStrictDelimiter: boolean);
begin
  AddParts(S, ADelimiter, FQuoteChar, AStrictDelimiter);
end;

procedure TStrings.Append(const S: string);
begin
  Add(S);
end;

procedure TStrings.Assign(Source: TPersistent);
begin
  if not (Source is TStrings) then inherited Assign(Source)
  else if Source <> Self then
  begin
    FDelimiter := TStrings(Source).FDelimiter;
    FQuoteChar := TStrings(Source).FQuoteChar;
    FNameValueSeparator := TStrings(Source).FNameValueSeparator;
    FLineBreak := TStrings(Source).FLineBreak;
    AddStrings(TStrings(Source), True);
  end;
end;

procedure TStrings.BeginUpdate;
begin
  if FUpdateCount = 0 then SetUpdateState(True);
  Inc(FUpdateCount);
end;

procedure TStrings.EndUpdate;
begin
  if FUpdateCount > 0 then Dec(FUpdateCount);
  if FUpdateCount = 0 then SetUpdateState(False);
end;

procedure TStrings.InsertObject(Index: integer; const S: string; AObject: TObject);
begin
  Insert(Index, S);
  PutObject(Index, AObject);
end;

function TStrings.Equals(Obj: TObject): boolean;
var
  I: integer;
begin
  if not (Obj is TStrings) or (TStrings(Obj).Count <> Count) then Exit(False);
  for I := 0 to Count - 1 do
    if Get(I) <> TStrings(Obj).Get(I) then Exit(False);
  Result := True;
end;

procedure TStrings.Exchange(Index1, Index2: integer);
var
  S: string;
  Kept: TObject;
begin
  S := Get(Index1);
  Kept := GetObject(Index1);
  Put(Index1, Get(Index2));
  PutObject(Index1, GetObject(Index2));
  Put(Index2, S);
  PutObject(Index2, Kept);
end;

function TStrings.GetEnumerator: TStringsEnumerator;
begin
  Result := TStringsEnumerator.Create(Self);
end;

procedure TStrings.GetNameValue(Index: integer; out AName, AValue: string);
begin
  AName := GetName(Index);
  AValue := GetValueFromIndex(Index);
end;

function TStrings.IndexOf(const S: string): integer;
var
  I: integer;
begin
  for I := 0 to Count - 1 do
    if DoCompareText(Get(I), S) = 0 then Exit(I);
  Result := -1;
end;

function TStrings.IndexOfName(const Name: string): integer;
var
  I: integer;
begin
  for I := 0 to Count - 1 do
    if (Pos(FNameValueSeparator, Get(I)) > 0) and (DoCompareText(GetName(I), Name) = 0) then
      Exit(I);
  Result := -1;
end;

function TStrings.IndexOfObject(AObject: TObject): integer;
var
  I: integer;
begin
  for I := 0 to Count - 1 do
    if GetObject(I) = AObject then Exit(I);
  Result := -1;
end;

procedure TStrings.Move(CurIndex, NewIndex: integer);
var
  S: string;
  Kept: TObject;
begin
  S := Get(CurIndex);
  Kept := GetObject(CurIndex);
  PutObject(CurIndex, nil);
  Delete(CurIndex);
  InsertObject(NewIndex, S, Kept);
end;

function TStrings.Pop: string;
begin
  if Count = 0 then Exit('');
  Result := Get(Count - 1);
  Delete(Count - 1);
end;

function TStrings.Shift: string;
begin
  if Count = 0 then Exit('');
  Result := Get(0);
  Delete(0);
end;

procedure TStrings.LoadFromStream(Stream: TStream);
var
  S: string;
begin
  S := Stream.ReadRest;
  if Copy(S, 1, 3) = #$EF#$BB#$BF then System.Delete(S, 1, 3);
  SetTextStr(S);
end;

procedure TStrings.SaveToStream(Stream: TStream);
begin
  Stream.WriteText(GetTextStr);
end;

procedure TStrings.LoadFromFile(const FileName: string);
begin
  UseFile(FileName, fmOpenRead, @LoadFromStream);
end;

procedure TStrings.SaveToFile(const FileName: string);
begin
  UseFile(FileName, fmCreate, @SaveToStream);
end;

function TStrings.ToStringArray: TStringArray;
var
  I: integer;
begin
  Result := nil;
  SetLength(Result, Count);
  for I := 0 to Count - 1 do Result[I] := Get(I);
end;

procedure TStringList.CheckIndex(Index: integer);
begin
  if (Index < 0) or (Index >= FCount) then FailAtIndex(EStringListError, Index);
end;

procedure TStringList.CheckUnsorted;
begin
  if FSorted then raise EStringListError.Create('Operation not allowed on sorted list');
end;

function TStringList.CompareAt(A, B: integer): integer;
begin
  if Assigned(FCompare) then Result := FCompare(Self, A, B)
  else Result := DoCompareText(FStrings[A], FStrings[B]);
end;

procedure TStringList.ExchangeAt(A, B: integer);
var
  S: string;
  Kept: TObject;
begin
  S := FStrings[A];
  FStrings[A] := FStrings[B];
  FStrings[B] := S;
  Kept := FObjects[A];
  FObjects[A] := FObjects[B];
  FObjects[B] := Kept;
end;

procedure TStringList.SetSorted(Value: boolean);
begin
  if Value and not FSorted then Sort;
  FSorted := Value;
end;

procedure TStringList.SetCaseSensitive(Value: boolean);
begin
  FCaseSensitive := Value;
  if FSorted then Sort;
end;

procedure TStringList.Changed;
begin
  if (FUpdateCount = 0) and Assigned(FOnChange) then FOnChange(Self);
end;

procedure TStringList.Changing;
begin
  if (FUpdateCount = 0) and Assigned(FOnChanging) then FOnChanging(Self);
end;

function TStringList.Get(Index: integer): string;
begin
  CheckIndex(Index);
  Result := FStrings[Index];
end;

function TStringList.GetCount: integer;
begin
  Result := FCount;
end;

function TStringList.GetObject(Index: integer): TObject;
begin
  CheckIndex(Index);
  Result := FObjects[Index];
end;

procedure TStringList.Put(Index: integer; const S: string);
begin
  CheckUnsorted;
  CheckIndex(Index);
  Changing;
  FStrings[Index] := S;
  Changed;
end;

procedure TStringList.PutObject(Index: integer; AObject: TObject);
begin
  CheckIndex(Index);
  Changing;
  FObjects[Index] := AObject;
  Changed;
end;

function TStringList.GetCapacity: integer;
begin
  Result := Length(FStrings);
end;

procedure TStringList.SetCapacity(NewCapacity: integer);
begin
  SetLength(FStrings, NewCapacity);
  SetLength(FObjects, NewCapacity);
  if FCount > NewCapacity then FCount := NewCapacity;
end;

procedure TStringList.SetUpdateState(Updating: boolean);
begin
  if Updating then Changing else Changed;
end;

function TStringList.DoCompareText(const S1, S2: string): PtrInt;
begin
  if FCaseSensitive then Result := AnsiCompareStr(S1, S2) else Result := AnsiCompareText(S1, S2);
end;

procedure TStringList.InsertItem(Index: integer; const S: string);
var
  I: integer;
begin
  Changing;
  if FCount = Length(FStrings) then SetCapacity(Grown(FCount));
  for I := FCount downto Index + 1 do
  begin
    FStrings[I] := FStrings[I - 1];
    FObjects[I] := FObjects[I - 1];
  end;
  FStrings[Index] := S;
  FObjects[Index] := nil;
  Inc(FCount);
  Changed;
end;

destructor TStringList.Destroy;
begin
  FOnChange := nil;
  FOnChanging := nil;
  Clear;
  inherited Destroy;
end;

function TStringList.Add(const S: string): integer;
begin
  Result := FCount;
  if FSorted and Find(S, Result) then
    case FDuplicates of
      dupIgnore: Exit;
      dupError: raise EStringListError.Create('String list does not allow duplicates');
    end;
  InsertItem(Result, S);
end;

procedure TStringList.Clear;
var
  I: integer;
begin
  if FCount = 0 then Exit;
  Changing;
  if FOwnsObjects then
    for I := 0 to FCount - 1 do FObjects[I].Free;
  SetCapacity(0);
  Changed;
end;

procedure TStringList.Delete(Index: integer);
var
  I: integer;
begin
  CheckIndex(Index);
  Changing;
  if FOwnsObjects then FObjects[Index].Free;
  Dec(FCount);
  for I := Index to FCount - 1 do
  begin
    FStrings[I] := FStrings[I + 1];
    FObjects[I] := FObjects[I + 1];
  end;
  FStrings[FCount] := '';
  FObjects[FCount] := nil;
  Changed;
end;

procedure TStringList.Exchange(Index1, Index2: integer);
begin
  CheckIndex(Index1);
  CheckIndex(Index2);
  Changing;
  ExchangeAt(Index1, Index2);
  Changed;
end;

function TStringList.Find(const S: string; out Index: integer): boolean;
var
  Past, Middle: integer;
begin
  if not FSorted then raise EListError.Create('Cannot use find on unsorted list');
  Index := 0;
  Past := FCount;
  while Index < Past do
  begin
    Middle := (Index + Past) div 2;
    if DoCompareText(FStrings[Middle], S) < 0 then Index := Middle + 1 else Past := Middle;
  end;
  Result := (Index < FCount) and (DoCompareText(FStrings[Index], S) = 0);
end;

function TStringList.IndexOf(const S: string): integer;
begin
  if not FSorted then Result := inherited IndexOf(S)
  else if not Find(S, Result) then Result := -1;
end;

procedure TStringList.Insert(Index: integer; const S: string);
begin
  CheckUnsorted;
  if Index <> FCount then CheckIndex(Index);
  InsertItem(Index, S);
end;

procedure TStringList.Sort;
begin
  CustomSort(nil);
end;

procedure TStringList.CustomSort(CompareFn: TStringListSortCompare);
begin
  if (FCount < 2) or (FSorted and Assigned(CompareFn)) then Exit;
  Changing;
  FCompare := CompareFn;
  QuickSort(0, FCount - 1, @CompareAt, @ExchangeAt);
  Changed;
end;

function Point(AX, AY: integer): TPoint;
begin
  Result := Types.Point(AX, AY);
end;

function Rect(ALeft, ATop, ARight, ABottom: integer): TRect;
begin
  Result := Types.Rect(ALeft, ATop, ARight, ABottom);
end;

end.
