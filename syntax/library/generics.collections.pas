{ Generic lists, stacks, queues, dictionaries and sets, as Delphi has them. }
unit Generics.Collections;

{$mode delphi}{$H+}

interface

uses SysUtils, Classes, Generics.Defaults;

type
  TCollectionNotification = (cnAdded, cnRemoved, cnExtracted);
  TCollectionNotifyEvent<T> = procedure(ASender: TObject; constref AItem: T;
    AAction: TCollectionNotification) of object;
  TDictionaryOwnerships = set of (doOwnsKeys, doOwnsValues);

  { Sorts and searches arrays. }
  TArrayHelper<T> = class
  private
    class function Compare(constref ALeft, ARight: T; const AComparer: IComparer<T>): integer;
  public
    class procedure Sort(var AValues: array of T); overload;
    class procedure Sort(var AValues: array of T; const AComparer: IComparer<T>); overload;
    class procedure Sort(var AValues: array of T; const AComparer: IComparer<T>;
      AIndex, ACount: SizeInt); overload;
    { Searches sorted values. The index is -1 if the item is missing. }
    class function BinarySearch(constref AValues: array of T; constref AItem: T;
      out AFoundIndex: SizeInt): boolean; overload;
    class function BinarySearch(constref AValues: array of T; constref AItem: T;
      out AFoundIndex: SizeInt; const AComparer: IComparer<T>): boolean; overload;
    class function BinarySearch(constref AValues: array of T; constref AItem: T;
      out AFoundIndex: SizeInt; const AComparer: IComparer<T>;
      AIndex, ACount: SizeInt): boolean; overload;
  end;

  { The place of a for-in loop in a container. }
  TEnumerator<T> = class
  protected
    function DoGetCurrent: T; virtual; abstract;
    function DoMoveNext: boolean; virtual; abstract;
  public
    function MoveNext: boolean;
    property Current: T read DoGetCurrent;
  end;

  { What a for-in loop can go through. }
  TEnumerable<T> = class
  protected
    function DoGetEnumerator: TEnumerator<T>; virtual; abstract;
  public
    function GetEnumerator: TEnumerator<T>;
    { A copy of the items. }
    function ToArray: TArray<T>; virtual;
  end;

  { A container whose items have positions. }
  TIndexed<T> = class(TEnumerable<T>)
  protected
    function GetCount: SizeInt; virtual; abstract;
    function GetItem(AIndex: SizeInt): T; virtual; abstract;
    function DoGetEnumerator: TEnumerator<T>; override;
  public
    property Count: SizeInt read GetCount;
  end;

  TIndexedEnumerator<T> = class(TEnumerator<T>)
  private
    FSource: TIndexed<T>;
    FPassed: SizeInt;
  protected
    function DoGetCurrent: T; override;
    function DoMoveNext: boolean; override;
  end;

  { The storage of a list, a stack or a queue. }
  TCustomList<T> = class(TIndexed<T>)
  private
    FOnNotify: TCollectionNotifyEvent<T>;
    FOwnsObjects: boolean;
    { The position of the first item. Only a queue changes it. }
    FFirst: SizeInt;
    function GetCapacity: SizeInt;
    procedure SetCapacity(AValue: SizeInt);
    procedure Put(AIndex: SizeInt; AValue: T);
    function Take(AIndex: SizeInt; AAction: TCollectionNotification): T;
    procedure SetItem(AIndex: SizeInt; const AValue: T);
  protected
    FItems: TArray<T>;
    FLength: SizeInt;
    function GetCount: SizeInt; override;
    function GetItem(AIndex: SizeInt): T; override;
    procedure Notify(constref AValue: T; ACollectionNotification: TCollectionNotification); virtual;
  public
    destructor Destroy; override;
    procedure Clear; virtual;
    function ToArray: TArray<T>; override;
    { Gives up the room that no item uses. }
    procedure TrimExcess;
    property Capacity: SizeInt read GetCapacity write SetCapacity;
    property OnNotify: TCollectionNotifyEvent<T> read FOnNotify write FOnNotify;
  end;

  { A list that grows as needed. Its first index is 0. }
  TList<T> = class(TCustomList<T>)
  private
    FComparer: IComparer<T>;
    procedure SetCount(AValue: SizeInt);
  public
    constructor Create; overload;
    constructor Create(const AComparer: IComparer<T>); overload;
    constructor Create(ACollection: TEnumerable<T>); overload;
    { Appends an item, and gives its index. }
    function Add(constref AValue: T): SizeInt; virtual;
    procedure AddRange(constref AValues: array of T); overload;
    procedure AddRange(AEnumerable: TEnumerable<T>); overload;
    procedure Insert(AIndex: SizeInt; constref AValue: T); virtual;
    procedure InsertRange(AIndex: SizeInt; constref AValues: array of T); overload;
    procedure InsertRange(AIndex: SizeInt; const AEnumerable: TEnumerable<T>); overload;
    { Deletes the first equal item, and gives the index that it had, or -1. }
    function Remove(constref AValue: T): SizeInt;
    procedure Delete(AIndex: SizeInt);
    procedure DeleteRange(AIndex, ACount: SizeInt);
    { Takes an item out of the list without freeing it. }
    function ExtractIndex(const AIndex: SizeInt): T;
    function Extract(constref AValue: T): T;
    procedure Exchange(AIndex1, AIndex2: SizeInt);
    procedure Move(AIndex, ANewIndex: SizeInt);
    function First: T;
    function Last: T;
    function Contains(constref AValue: T): boolean;
    { The index of the first equal item, or -1. }
    function IndexOf(constref AValue: T): SizeInt; virtual;
    function LastIndexOf(constref AValue: T): SizeInt; virtual;
    procedure Reverse;
    procedure Sort; overload;
    procedure Sort(const AComparer: IComparer<T>); overload;
    { Searches a sorted list. The index is -1 if the item is missing. }
    function BinarySearch(constref AItem: T; out AIndex: SizeInt): boolean; overload;
    function BinarySearch(constref AItem: T; out AIndex: SizeInt;
      const AComparer: IComparer<T>): boolean; overload;
    property Count: SizeInt read FLength write SetCount;
    property Items[Index: SizeInt]: T read GetItem write SetItem; default;
  end;

  { The item that was pushed last is popped first. }
  TStack<T> = class(TCustomList<T>)
  public
    constructor Create(ACollection: TEnumerable<T>); overload;
    procedure Push(constref AValue: T);
    function Pop: T;
    { The top item, which stays on the stack. }
    function Peek: T;
    { Pops an item without freeing it. }
    function Extract: T;
  end;

  { Items leave in the order in which they came. }
  TQueue<T> = class(TCustomList<T>)
  private
    function TakeFirst(AAction: TCollectionNotification): T;
  public
    constructor Create(ACollection: TEnumerable<T>); overload;
    procedure Enqueue(constref AValue: T);
    function Dequeue: T;
    { The first item, which stays in the queue. }
    function Peek: T;
    { Dequeues an item without freeing it. }
    function Extract: T;
  end;

  { A list that frees the objects that are deleted from it. }
  TObjectList<T: class> = class(TList<T>)
    constructor Create(AOwnsObjects: boolean = true); overload;
    constructor Create(const AComparer: IComparer<T>; AOwnsObjects: boolean = true); overload;
    constructor Create(ACollection: TEnumerable<T>; AOwnsObjects: boolean = true); overload;
    property OwnsObjects: boolean read FOwnsObjects write FOwnsObjects;
  end;

  { A stack that frees the objects that are popped. }
  TObjectStack<T: class> = class(TStack<T>)
    constructor Create(AOwnsObjects: boolean = true); overload;
    property OwnsObjects: boolean read FOwnsObjects write FOwnsObjects;
  end;

  { A queue that frees the objects that are dequeued. }
  TObjectQueue<T: class> = class(TQueue<T>)
    constructor Create(AOwnsObjects: boolean = true); overload;
    property OwnsObjects: boolean read FOwnsObjects write FOwnsObjects;
  end;

  TPair<TKey, TValue> = record
    Key: TKey;
    Value: TValue;
    class function Create(AKey: TKey; AValue: TValue): TPair<TKey, TValue>; static;
  end;

  { A set, as a hash table. When an item is removed, the last one takes its position. }
  THashSet<T> = class(TCustomList<T>)
  private
    FComparer: IEqualityComparer<T>;
    { For each bucket its first item, and for each item the next. Both count from 1. }
    FHeads, FNext: array of SizeInt;
    function BucketOf(constref AValue: T): SizeInt;
    function IsSame(constref ALeft, ARight: T): boolean;
    function Find(constref AValue: T): SizeInt;
    procedure Link(AIndex: SizeInt);
    procedure Unlink(AIndex: SizeInt);
    procedure Append(constref AValue: T);
    function TakeOut(AIndex: SizeInt; AAction: TCollectionNotification): T;
  public
    constructor Create(const AComparer: IEqualityComparer<T>); overload;
    constructor Create(ACollection: TEnumerable<T>); overload;
    { False if the item was there already. }
    function Add(constref AValue: T): boolean;
    function AddRange(constref AValues: array of T): boolean;
    { False if the item was not there. }
    function Remove(constref AValue: T): boolean;
    function Contains(constref AValue: T): boolean;
    procedure Clear; override;
    procedure UnionWith(AHashSet: THashSet<T>);
    procedure IntersectWith(AHashSet: THashSet<T>);
    procedure ExceptWith(AHashSet: THashSet<T>);
    procedure SymmetricExceptWith(AHashSet: THashSet<T>);
  end;

  { A hash table that has one value for each of its keys. }
  TDictionary<TKey, TValue> = class(TIndexed<TPair<TKey, TValue>>)
  public type
    TDictionaryPair = TPair<TKey, TValue>;
  private
    FKeys: THashSet<TKey>;
    FValues: TCustomList<TValue>;
    function GetValue(const AKey: TKey): TValue;
    procedure SetValue(const AKey: TKey; const AValue: TValue);
    function TakeOut(constref AKey: TKey; AAction: TCollectionNotification): TDictionaryPair;
    function GetCapacity: SizeInt;
    procedure SetCapacity(ACapacity: SizeInt);
  protected
    function GetCount: SizeInt; override;
    function GetItem(AIndex: SizeInt): TDictionaryPair; override;
  public
    constructor Create(ACapacity: SizeInt = 0); overload;
    constructor Create(const AComparer: IEqualityComparer<TKey>); overload;
    constructor Create(ACollection: TEnumerable<TDictionaryPair>); overload;
    destructor Destroy; override;
    { Raises EListError if the key is there already. }
    procedure Add(constref AKey: TKey; constref AValue: TValue); overload;
    procedure Add(constref APair: TDictionaryPair); overload;
    { False if the key is there already. }
    function TryAdd(constref AKey: TKey; constref AValue: TValue): boolean;
    procedure AddOrSetValue(constref AKey: TKey; constref AValue: TValue);
    function TryGetValue(constref AKey: TKey; out AValue: TValue): boolean;
    function ContainsKey(constref AKey: TKey): boolean;
    function ContainsValue(constref AValue: TValue): boolean;
    procedure Remove(constref AKey: TKey);
    { Takes a key and its value out without freeing them. }
    function ExtractPair(constref AKey: TKey): TDictionaryPair;
    procedure Clear;
    procedure TrimExcess;
    property Capacity: SizeInt read GetCapacity write SetCapacity;
    { The value of a key, which must be there. }
    property Items[Index: TKey]: TValue read GetValue write SetValue; default;
    property Keys: THashSet<TKey> read FKeys;
    property Values: TCustomList<TValue> read FValues;
  end;

  THashMap<TKey, TValue> = class(TDictionary<TKey, TValue>);
  TFastHashMap<TKey, TValue> = class(TDictionary<TKey, TValue>);

  { A dictionary that can free the keys and the values that are removed from it. }
  TObjectDictionary<TKey, TValue> = class(TDictionary<TKey, TValue>)
    constructor Create(AOwnerships: TDictionaryOwnerships; ACapacity: SizeInt = 0); overload;
  end;

implementation

procedure CheckIndex(Index, Count: SizeInt);
begin
  if (Index < 0) or (Index >= Count) then
    raise EArgumentOutOfRangeException.Create('Argument out of range');
end;

function GrownCapacity(Count: SizeInt): SizeInt;
begin
  if Count < 4 then
    Result := 4
  else
    Result := Count + Count div 2;
end;

class function TArrayHelper<T>.Compare(constref ALeft, ARight: T; const AComparer: IComparer<T>): integer;
begin
  if AComparer = nil then
    Result := TDefaultItem<T>.Compare(ALeft, ARight)
  else
    Result := AComparer.Compare(ALeft, ARight);
end;

class procedure TArrayHelper<T>.Sort(var AValues: array of T);
begin
  Sort(AValues, nil, 0, Length(AValues));
end;

class procedure TArrayHelper<T>.Sort(var AValues: array of T; const AComparer: IComparer<T>);
begin
  Sort(AValues, AComparer, 0, Length(AValues));
end;

class procedure TArrayHelper<T>.Sort(var AValues: array of T; const AComparer: IComparer<T>;
  AIndex, ACount: SizeInt);
var
  Last, Up, Down: SizeInt;
  Pivot, Held: T;
begin
  Last := AIndex + ACount - 1;
  while AIndex < Last do
  begin
    Up := AIndex;
    Down := Last;
    Pivot := AValues[AIndex + (Last - AIndex) div 2];
    repeat
      while Compare(AValues[Up], Pivot, AComparer) < 0 do
        Inc(Up);
      while Compare(AValues[Down], Pivot, AComparer) > 0 do
        Dec(Down);
      if Up <= Down then
      begin
        Held := AValues[Up];
        AValues[Up] := AValues[Down];
        AValues[Down] := Held;
        Inc(Up);
        Dec(Down);
      end;
    until Up > Down;
    Sort(AValues, AComparer, AIndex, Down - AIndex + 1);
    AIndex := Up;
  end;
end;

class function TArrayHelper<T>.BinarySearch(constref AValues: array of T; constref AItem: T;
  out AFoundIndex: SizeInt): boolean;
begin
  Result := BinarySearch(AValues, AItem, AFoundIndex, nil, 0, Length(AValues));
end;

class function TArrayHelper<T>.BinarySearch(constref AValues: array of T; constref AItem: T;
  out AFoundIndex: SizeInt; const AComparer: IComparer<T>): boolean;
begin
  Result := BinarySearch(AValues, AItem, AFoundIndex, AComparer, 0, Length(AValues));
end;

class function TArrayHelper<T>.BinarySearch(constref AValues: array of T; constref AItem: T;
  out AFoundIndex: SizeInt; const AComparer: IComparer<T>;
  AIndex, ACount: SizeInt): boolean;
var
  Stop, Middle: SizeInt;
begin
  Stop := AIndex + ACount;
  AFoundIndex := -1;
  while AIndex < Stop do
  begin
    Middle := (AIndex + Stop) div 2;
    if Compare(AValues[Middle], AItem, AComparer) = 0 then
      AFoundIndex := Middle;
    if Compare(AValues[Middle], AItem, AComparer) < 0 then
      AIndex := Middle + 1
    else
      Stop := Middle;
  end;
  Result := AFoundIndex >= 0;
end;

function TEnumerator<T>.MoveNext: boolean;
begin
  Result := DoMoveNext;
end;

function TEnumerable<T>.GetEnumerator: TEnumerator<T>;
begin
  Result := DoGetEnumerator;
end;

function TEnumerable<T>.ToArray: TArray<T>;
var
  Item: T;
  Count: SizeInt;
begin
  Result := nil;
  Count := 0;
  for Item in Self do
  begin
    if Count = Length(Result) then
      SetLength(Result, 2 * Count + 4);
    Result[Count] := Item;
    Inc(Count);
  end;
  SetLength(Result, Count);
end;

function TIndexed<T>.DoGetEnumerator: TEnumerator<T>;
var
  Made: TIndexedEnumerator<T>;
begin
  Made := TIndexedEnumerator<T>.Create;
  Made.FSource := Self;
  Result := Made;
end;

function TIndexedEnumerator<T>.DoGetCurrent: T;
begin
  Result := FSource.GetItem(FPassed - 1);
end;

function TIndexedEnumerator<T>.DoMoveNext: boolean;
begin
  Inc(FPassed);
  Result := FPassed <= FSource.Count;
end;

function TCustomList<T>.GetCapacity: SizeInt;
begin
  Result := Length(FItems);
end;

procedure TCustomList<T>.SetCapacity(AValue: SizeInt);
begin
  while FLength > AValue do
    Take(FLength - 1, cnRemoved);
  FItems := Copy(FItems, FFirst, FLength);
  FFirst := 0;
  SetLength(FItems, AValue);
end;

procedure TCustomList<T>.Put(AIndex: SizeInt; AValue: T);
var
  At: SizeInt;
begin
  CheckIndex(AIndex, FLength + 1);
  if FFirst + FLength = Length(FItems) then
    SetCapacity(GrownCapacity(FLength));
  for At := FFirst + FLength downto FFirst + AIndex + 1 do
    FItems[At] := FItems[At - 1];
  FItems[FFirst + AIndex] := AValue;
  Inc(FLength);
  Notify(AValue, cnAdded);
end;

function TCustomList<T>.Take(AIndex: SizeInt; AAction: TCollectionNotification): T;
var
  At: SizeInt;
begin
  Result := GetItem(AIndex);
  Dec(FLength);
  for At := FFirst + AIndex to FFirst + FLength - 1 do
    FItems[At] := FItems[At + 1];
  FItems[FFirst + FLength] := Default(T);
  Notify(Result, AAction);
end;

procedure TCustomList<T>.SetItem(AIndex: SizeInt; const AValue: T);
var
  Old: T;
begin
  Old := GetItem(AIndex);
  FItems[FFirst + AIndex] := AValue;
  Notify(Old, cnRemoved);
  Notify(AValue, cnAdded);
end;

function TCustomList<T>.GetCount: SizeInt;
begin
  Result := FLength;
end;

function TCustomList<T>.GetItem(AIndex: SizeInt): T;
begin
  CheckIndex(AIndex, FLength);
  Result := FItems[FFirst + AIndex];
end;

procedure TCustomList<T>.Notify(constref AValue: T; ACollectionNotification: TCollectionNotification);
begin
  if Assigned(FOnNotify) then
    FOnNotify(Self, AValue, ACollectionNotification);
  if FOwnsObjects and (ACollectionNotification = cnRemoved) then
    TDefaultItem<T>.Release(AValue);
end;

destructor TCustomList<T>.Destroy;
begin
  Clear;
  inherited Destroy;
end;

procedure TCustomList<T>.Clear;
var
  Item: T;
  Old: TArray<T>;
begin
  Old := ToArray;
  FItems := nil;
  FFirst := 0;
  FLength := 0;
  for Item in Old do
    Notify(Item, cnRemoved);
end;

function TCustomList<T>.ToArray: TArray<T>;
begin
  Result := Copy(FItems, FFirst, FLength);
end;

procedure TCustomList<T>.TrimExcess;
begin
  SetCapacity(FLength);
end;

procedure TList<T>.SetCount(AValue: SizeInt);
begin
  CheckIndex(AValue, High(SizeInt));
  if AValue < FLength then
    DeleteRange(AValue, FLength - AValue);
  if AValue > Capacity then
    Capacity := AValue;
  FLength := AValue;
end;

constructor TList<T>.Create;
begin
end;

constructor TList<T>.Create(const AComparer: IComparer<T>);
begin
  FComparer := AComparer;
end;

constructor TList<T>.Create(ACollection: TEnumerable<T>);
begin
  AddRange(ACollection);
end;

function TList<T>.Add(constref AValue: T): SizeInt;
begin
  Result := FLength;
  Put(FLength, AValue);
end;

procedure TList<T>.AddRange(constref AValues: array of T);
begin
  InsertRange(FLength, AValues);
end;

procedure TList<T>.AddRange(AEnumerable: TEnumerable<T>);
begin
  InsertRange(FLength, AEnumerable);
end;

procedure TList<T>.Insert(AIndex: SizeInt; constref AValue: T);
begin
  Put(AIndex, AValue);
end;

procedure TList<T>.InsertRange(AIndex: SizeInt; constref AValues: array of T);
var
  At: SizeInt;
begin
  for At := 0 to High(AValues) do
    Put(AIndex + At, AValues[At]);
end;

procedure TList<T>.InsertRange(AIndex: SizeInt; const AEnumerable: TEnumerable<T>);
begin
  InsertRange(AIndex, AEnumerable.ToArray);
end;

function TList<T>.Remove(constref AValue: T): SizeInt;
begin
  Result := IndexOf(AValue);
  if Result >= 0 then
    Delete(Result);
end;

procedure TList<T>.Delete(AIndex: SizeInt);
begin
  Take(AIndex, cnRemoved);
end;

procedure TList<T>.DeleteRange(AIndex, ACount: SizeInt);
var
  Item: T;
  Old: TArray<T>;
  At: SizeInt;
begin
  if ACount = 0 then
    Exit;
  CheckIndex(AIndex, FLength);
  CheckIndex(ACount, FLength - AIndex + 1);
  Old := Copy(FItems, AIndex, ACount);
  for At := AIndex to FLength - 1 do
    if At + ACount < FLength then
      FItems[At] := FItems[At + ACount]
    else
      FItems[At] := Default(T);
  Dec(FLength, ACount);
  for Item in Old do
    Notify(Item, cnRemoved);
end;

function TList<T>.ExtractIndex(const AIndex: SizeInt): T;
begin
  Result := Take(AIndex, cnExtracted);
end;

function TList<T>.Extract(constref AValue: T): T;
begin
  if Contains(AValue) then
    Result := ExtractIndex(IndexOf(AValue))
  else
    Result := Default(T);
end;

procedure TList<T>.Exchange(AIndex1, AIndex2: SizeInt);
var
  Held: T;
begin
  Held := GetItem(AIndex1);
  FItems[AIndex1] := GetItem(AIndex2);
  FItems[AIndex2] := Held;
end;

procedure TList<T>.Move(AIndex, ANewIndex: SizeInt);
var
  At: SizeInt;
begin
  CheckIndex(ANewIndex, FLength);
  for At := AIndex to ANewIndex - 1 do
    Exchange(At, At + 1);
  for At := AIndex downto ANewIndex + 1 do
    Exchange(At, At - 1);
end;

function TList<T>.First: T;
begin
  Result := GetItem(0);
end;

function TList<T>.Last: T;
begin
  Result := GetItem(FLength - 1);
end;

function TList<T>.Contains(constref AValue: T): boolean;
begin
  Result := IndexOf(AValue) >= 0;
end;

function TList<T>.IndexOf(constref AValue: T): SizeInt;
begin
  Result := 0;
  while (Result < FLength) and (TArrayHelper<T>.Compare(FItems[Result], AValue, FComparer) <> 0) do
    Inc(Result);
  if Result = FLength then
    Result := -1;
end;

function TList<T>.LastIndexOf(constref AValue: T): SizeInt;
begin
  Result := FLength - 1;
  while (Result >= 0) and (TArrayHelper<T>.Compare(FItems[Result], AValue, FComparer) <> 0) do
    Dec(Result);
end;

procedure TList<T>.Reverse;
var
  At: SizeInt;
begin
  for At := 0 to FLength div 2 - 1 do
    Exchange(At, FLength - 1 - At);
end;

procedure TList<T>.Sort;
begin
  Sort(FComparer);
end;

procedure TList<T>.Sort(const AComparer: IComparer<T>);
begin
  TArrayHelper<T>.Sort(FItems, AComparer, 0, FLength);
end;

function TList<T>.BinarySearch(constref AItem: T; out AIndex: SizeInt): boolean;
begin
  Result := BinarySearch(AItem, AIndex, FComparer);
end;

function TList<T>.BinarySearch(constref AItem: T; out AIndex: SizeInt;
  const AComparer: IComparer<T>): boolean;
begin
  Result := TArrayHelper<T>.BinarySearch(FItems, AItem, AIndex, AComparer, 0, FLength);
end;

constructor TStack<T>.Create(ACollection: TEnumerable<T>);
var
  Item: T;
begin
  for Item in ACollection do
    Push(Item);
end;

procedure TStack<T>.Push(constref AValue: T);
begin
  Put(FLength, AValue);
end;

function TStack<T>.Pop: T;
begin
  Result := Take(FLength - 1, cnRemoved);
end;

function TStack<T>.Peek: T;
begin
  Result := GetItem(FLength - 1);
end;

function TStack<T>.Extract: T;
begin
  Result := Take(FLength - 1, cnExtracted);
end;

function TQueue<T>.TakeFirst(AAction: TCollectionNotification): T;
begin
  Result := GetItem(0);
  FItems[FFirst] := Default(T);
  Inc(FFirst);
  Dec(FLength);
  Notify(Result, AAction);
end;

constructor TQueue<T>.Create(ACollection: TEnumerable<T>);
var
  Item: T;
begin
  for Item in ACollection do
    Enqueue(Item);
end;

procedure TQueue<T>.Enqueue(constref AValue: T);
begin
  Put(FLength, AValue);
end;

function TQueue<T>.Dequeue: T;
begin
  Result := TakeFirst(cnRemoved);
end;

function TQueue<T>.Peek: T;
begin
  Result := GetItem(0);
end;

function TQueue<T>.Extract: T;
begin
  Result := TakeFirst(cnExtracted);
end;

constructor TObjectList<T>.Create(AOwnsObjects: boolean);
begin
  FOwnsObjects := AOwnsObjects;
end;

constructor TObjectList<T>.Create(const AComparer: IComparer<T>; AOwnsObjects: boolean);
begin
  FComparer := AComparer;
  FOwnsObjects := AOwnsObjects;
end;

constructor TObjectList<T>.Create(ACollection: TEnumerable<T>; AOwnsObjects: boolean);
begin
  AddRange(ACollection);
  FOwnsObjects := AOwnsObjects;
end;

constructor TObjectStack<T>.Create(AOwnsObjects: boolean);
begin
  FOwnsObjects := AOwnsObjects;
end;

constructor TObjectQueue<T>.Create(AOwnsObjects: boolean);
begin
  FOwnsObjects := AOwnsObjects;
end;

class function TPair<TKey, TValue>.Create(AKey: TKey; AValue: TValue): TPair<TKey, TValue>;
begin
  Result.Key := AKey;
  Result.Value := AValue;
end;

function THashSet<T>.BucketOf(constref AValue: T): SizeInt;
begin
  if FComparer = nil then
    Result := TDefaultItem<T>.Hash(AValue) mod Length(FHeads)
  else
    Result := FComparer.GetHashCode(AValue) mod Length(FHeads);
end;

function THashSet<T>.IsSame(constref ALeft, ARight: T): boolean;
begin
  if FComparer = nil then
    Result := TDefaultItem<T>.Compare(ALeft, ARight) = 0
  else
    Result := FComparer.Equals(ALeft, ARight);
end;

function THashSet<T>.Find(constref AValue: T): SizeInt;
begin
  if FLength = 0 then
    Exit(-1);
  Result := FHeads[BucketOf(AValue)] - 1;
  while (Result >= 0) and not IsSame(FItems[Result], AValue) do
    Result := FNext[Result] - 1;
end;

procedure THashSet<T>.Link(AIndex: SizeInt);
var
  Bucket: SizeInt;
begin
  Bucket := BucketOf(FItems[AIndex]);
  FNext[AIndex] := FHeads[Bucket];
  FHeads[Bucket] := AIndex + 1;
end;

procedure THashSet<T>.Unlink(AIndex: SizeInt);
var
  Bucket, Before: SizeInt;
begin
  Bucket := BucketOf(FItems[AIndex]);
  Before := FHeads[Bucket] - 1;
  if Before = AIndex then
    FHeads[Bucket] := FNext[AIndex]
  else
  begin
    while FNext[Before] - 1 <> AIndex do
      Before := FNext[Before] - 1;
    FNext[Before] := FNext[AIndex];
  end;
end;

procedure THashSet<T>.Append(constref AValue: T);
var
  At: SizeInt;
begin
  if FLength = Length(FHeads) then
  begin
    FHeads := nil;
    SetLength(FHeads, 2 * FLength + 7);
    SetLength(FNext, Length(FHeads));
    for At := 0 to FLength - 1 do
      Link(At);
  end;
  Put(FLength, AValue);
  Link(FLength - 1);
end;

function THashSet<T>.TakeOut(AIndex: SizeInt; AAction: TCollectionNotification): T;
begin
  Result := FItems[AIndex];
  Unlink(AIndex);
  if AIndex < FLength - 1 then
  begin
    Unlink(FLength - 1);
    FItems[AIndex] := FItems[FLength - 1];
    FItems[FLength - 1] := Result;
    Link(AIndex);
  end;
  Take(FLength - 1, AAction);
end;

constructor THashSet<T>.Create(const AComparer: IEqualityComparer<T>);
begin
  FComparer := AComparer;
end;

constructor THashSet<T>.Create(ACollection: TEnumerable<T>);
begin
  AddRange(ACollection.ToArray);
end;

function THashSet<T>.Add(constref AValue: T): boolean;
begin
  Result := not Contains(AValue);
  if Result then
    Append(AValue);
end;

function THashSet<T>.AddRange(constref AValues: array of T): boolean;
var
  Item: T;
begin
  Result := true;
  for Item in AValues do
    Result := Add(Item) and Result;
end;

function THashSet<T>.Remove(constref AValue: T): boolean;
begin
  Result := Contains(AValue);
  if Result then
    TakeOut(Find(AValue), cnRemoved);
end;

function THashSet<T>.Contains(constref AValue: T): boolean;
begin
  Result := Find(AValue) >= 0;
end;

procedure THashSet<T>.Clear;
begin
  FHeads := nil;
  inherited Clear;
end;

procedure THashSet<T>.UnionWith(AHashSet: THashSet<T>);
begin
  AddRange(AHashSet.ToArray);
end;

procedure THashSet<T>.IntersectWith(AHashSet: THashSet<T>);
var
  Item: T;
begin
  for Item in ToArray do
    if not AHashSet.Contains(Item) then
      Remove(Item);
end;

procedure THashSet<T>.ExceptWith(AHashSet: THashSet<T>);
var
  Item: T;
begin
  for Item in AHashSet.ToArray do
    Remove(Item);
end;

procedure THashSet<T>.SymmetricExceptWith(AHashSet: THashSet<T>);
var
  Item: T;
begin
  for Item in AHashSet.ToArray do
    if not Remove(Item) then
      Append(Item);
end;

function TDictionary<TKey, TValue>.GetValue(const AKey: TKey): TValue;
begin
  if not TryGetValue(AKey, Result) then
    raise EListError.Create('Dictionary key does not exist');
end;

procedure TDictionary<TKey, TValue>.SetValue(const AKey: TKey; const AValue: TValue);
begin
  if not ContainsKey(AKey) then
    raise EListError.Create('Item not found');
  AddOrSetValue(AKey, AValue);
end;

function TDictionary<TKey, TValue>.TakeOut(constref AKey: TKey; AAction: TCollectionNotification): TDictionaryPair;
var
  At: SizeInt;
begin
  At := FKeys.Find(AKey);
  if At < 0 then
    Exit(Default(TDictionaryPair));
  Result := GetItem(At);
  FValues.FItems[At] := FValues.FItems[Count - 1];
  FValues.FItems[Count - 1] := Result.Value;
  FKeys.TakeOut(At, AAction);
  FValues.Take(Count, AAction);
end;

function TDictionary<TKey, TValue>.GetCapacity: SizeInt;
begin
  Result := FKeys.Capacity;
end;

procedure TDictionary<TKey, TValue>.SetCapacity(ACapacity: SizeInt);
begin
  if ACapacity > Count then
    FKeys.Capacity := ACapacity;
end;

function TDictionary<TKey, TValue>.GetCount: SizeInt;
begin
  Result := FKeys.FLength;
end;

function TDictionary<TKey, TValue>.GetItem(AIndex: SizeInt): TDictionaryPair;
begin
  Result.Key := FKeys.GetItem(AIndex);
  Result.Value := FValues.GetItem(AIndex);
end;

constructor TDictionary<TKey, TValue>.Create(ACapacity: SizeInt);
begin
  FKeys := THashSet<TKey>.Create;
  FValues := TCustomList<TValue>.Create;
  Capacity := ACapacity;
end;

constructor TDictionary<TKey, TValue>.Create(const AComparer: IEqualityComparer<TKey>);
begin
  Create(0);
  FKeys.FComparer := AComparer;
end;

constructor TDictionary<TKey, TValue>.Create(ACollection: TEnumerable<TDictionaryPair>);
var
  Pair: TDictionaryPair;
begin
  Create(0);
  for Pair in ACollection do
    Add(Pair);
end;

destructor TDictionary<TKey, TValue>.Destroy;
begin
  FKeys.Free;
  FValues.Free;
  inherited Destroy;
end;

procedure TDictionary<TKey, TValue>.Add(constref AKey: TKey; constref AValue: TValue);
begin
  if not TryAdd(AKey, AValue) then
    raise EListError.Create('Duplicates not allowed in dictionary');
end;

procedure TDictionary<TKey, TValue>.Add(constref APair: TDictionaryPair);
begin
  Add(APair.Key, APair.Value);
end;

function TDictionary<TKey, TValue>.TryAdd(constref AKey: TKey; constref AValue: TValue): boolean;
begin
  Result := FKeys.Add(AKey);
  if Result then
    FValues.Put(FValues.FLength, AValue);
end;

procedure TDictionary<TKey, TValue>.AddOrSetValue(constref AKey: TKey; constref AValue: TValue);
begin
  if not TryAdd(AKey, AValue) then
    FValues.SetItem(FKeys.Find(AKey), AValue);
end;

function TDictionary<TKey, TValue>.TryGetValue(constref AKey: TKey; out AValue: TValue): boolean;
var
  At: SizeInt;
begin
  At := FKeys.Find(AKey);
  Result := At >= 0;
  if Result then
    AValue := FValues.FItems[At]
  else
    AValue := Default(TValue);
end;

function TDictionary<TKey, TValue>.ContainsKey(constref AKey: TKey): boolean;
begin
  Result := FKeys.Find(AKey) >= 0;
end;

function TDictionary<TKey, TValue>.ContainsValue(constref AValue: TValue): boolean;
var
  Other: TValue;
begin
  for Other in FValues do
    if TDefaultItem<TValue>.Compare(Other, AValue) = 0 then
      Exit(true);
  Result := false;
end;

procedure TDictionary<TKey, TValue>.Remove(constref AKey: TKey);
begin
  TakeOut(AKey, cnRemoved);
end;

function TDictionary<TKey, TValue>.ExtractPair(constref AKey: TKey): TDictionaryPair;
begin
  Result := TakeOut(AKey, cnExtracted);
end;

procedure TDictionary<TKey, TValue>.Clear;
begin
  FKeys.Clear;
  FValues.Clear;
end;

procedure TDictionary<TKey, TValue>.TrimExcess;
begin
  FKeys.TrimExcess;
  FValues.TrimExcess;
end;

constructor TObjectDictionary<TKey, TValue>.Create(AOwnerships: TDictionaryOwnerships; ACapacity: SizeInt);
begin
  inherited Create(ACapacity);
  FKeys.FOwnsObjects := doOwnsKeys in AOwnerships;
  FValues.FOwnsObjects := doOwnsValues in AOwnerships;
end;

end.
