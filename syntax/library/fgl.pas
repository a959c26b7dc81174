{ Free Pascal's generic lists and maps. }
unit fgl;

{$mode objfpc}{$H+}

interface

uses SysUtils, Types;

type
  EListError = class(Exception);

  { What all the lists have in common. The first index is 0. }
  generic TFPGCustomList<T> = class
  public type
    { Negative if Item1 comes first, positive if Item2 does, and otherwise 0. }
    TCompareFunc = function(const Item1, Item2: T): integer;
  private
    FItems: array of T;
    FCount: integer;
    FFreeObjects: boolean;
    function GetCapacity: integer;
    procedure SetCapacity(NewCapacity: integer);
    procedure SetCount(NewCount: integer);
    function GetFirst: T;
    function GetLast: T;
    procedure SetFirst(const Value: T);
    procedure SetLast(const Value: T);
    procedure Release(const Item: T);
    procedure CloseGap(Index, Size: integer);
    function CompareAt(Left, Right: integer): integer;
  protected
    function Get(Index: integer): T;
    procedure Put(Index: integer; const Item: T);
  public
    destructor Destroy; override;
    { Appends an item, and gives its index. }
    function Add(const Item: T): integer;
    procedure AddList(Source: TFPGCustomList);
    { Makes this list a copy of another. }
    procedure Assign(Source: TFPGCustomList);
    procedure Clear;
    procedure Insert(Index: integer; Item: T);
    procedure Delete(Index: integer);
    procedure DeleteRange(IndexFrom, IndexTo: integer);
    procedure Exchange(Index1, Index2: integer);
    procedure Move(CurIndex, NewIndex: integer);
    procedure Sort(Compare: TCompareFunc);
    property Capacity: integer read GetCapacity write SetCapacity;
    property Count: integer read FCount write SetCount;
    property First: T read GetFirst write SetFirst;
    property Last: T read GetLast write SetLast;
    property Items[Index: integer]: T read Get write Put; default;
  private
    FCompare: TCompareFunc;
  end;

  { The place of a for-in loop in a list. }
  generic TFPGListEnumerator<T> = class
  private
    FList: specialize TFPGCustomList<T>;
    FPassed: integer;
    function GetCurrent: T;
  public
    function MoveNext: boolean;
    property Current: T read GetCurrent;
  end;

  { A list that grows as needed. Its items must have the operator =. }
  generic TFPGList<T> = class(specialize TFPGCustomList<T>)
    { Takes an item out of the list without freeing it. }
    function Extract(const Item: T): T;
    function GetEnumerator: specialize TFPGListEnumerator<T>;
    { The index of the first equal item, or -1. }
    function IndexOf(const Item: T): integer;
    { Deletes the first equal item, and gives the index that it had, or -1. }
    function Remove(const Item: T): integer;
  end;

  { A list that frees the objects that are deleted from it. }
  generic TFPGObjectList<T: class> = class(specialize TFPGList<T>)
    constructor Create(AFreeObjects: boolean = true);
    property FreeObjects: boolean read FFreeObjects write FFreeObjects;
  end;

  generic TFPGInterfacedObjectList<T> = class(specialize TFPGList<T>);

  { A list of keys with their data. The keys must have the operators < and >. }
  generic TFPGMap<TKey, TData> = class
  public type
    TKeyCompareFunc = function(const Key1, Key2: TKey): integer;
    TDataCompareFunc = function(const Data1, Data2: TData): integer;
  private
    FKeys: specialize TFPGCustomList<TKey>;
    FData: specialize TFPGCustomList<TData>;
    FSorted: boolean;
    FDuplicates: TDuplicates;
    FOnKeyCompare: TKeyCompareFunc;
    FOnDataCompare: TDataCompareFunc;
    function CompareKeys(const Key1, Key2: TKey): integer;
    function CompareAt(Left, Right: integer): integer;
    function GetCount: integer;
    function GetCapacity: integer;
    procedure SetCapacity(NewCapacity: integer);
    procedure SetSorted(Value: boolean);
    procedure CheckUnsorted;
  protected
    function GetKey(Index: integer): TKey;
    procedure PutKey(Index: integer; const NewKey: TKey);
    function GetData(Index: integer): TData;
    procedure PutData(Index: integer; const NewData: TData);
    function GetKeyData(const AKey: TKey): TData;
    procedure PutKeyData(const AKey: TKey; const NewData: TData);
  public
    constructor Create;
    destructor Destroy; override;
    { Gives the index of the new key. Duplicates applies only to a sorted map. }
    function Add(const AKey: TKey): integer; overload;
    function Add(const AKey: TKey; const AData: TData): integer; overload;
    procedure AddOrSetData(const AKey: TKey; const AData: TData);
    { Searches a sorted map. For a missing key, Index is where it would be. }
    function Find(const AKey: TKey; out Index: integer): boolean;
    function TryGetData(const AKey: TKey; out AData: TData): boolean;
    { The index of a key, or -1. }
    function IndexOf(const AKey: TKey): integer;
    function IndexOfData(const AData: TData): integer;
    procedure InsertKey(Index: integer; const AKey: TKey);
    procedure InsertKeyData(Index: integer; const AKey: TKey; const AData: TData);
    { Deletes a key, and gives the index that it had, or -1. }
    function Remove(const AKey: TKey): integer;
    procedure Delete(Index: integer);
    procedure Exchange(Index1, Index2: integer);
    procedure Clear;
    procedure Sort;
    property Capacity: integer read GetCapacity write SetCapacity;
    property Count: integer read GetCount;
    { Whether the keys are kept in order, which makes searching fast. }
    property Sorted: boolean read FSorted write SetSorted;
    property Duplicates: TDuplicates read FDuplicates write FDuplicates;
    property Keys[Index: integer]: TKey read GetKey write PutKey;
    property Data[Index: integer]: TData read GetData write PutData;
    property KeyData[const AKey: TKey]: TData read GetKeyData write PutKeyData; default;
    property OnCompare: TKeyCompareFunc read FOnKeyCompare write FOnKeyCompare;
    property OnKeyCompare: TKeyCompareFunc read FOnKeyCompare write FOnKeyCompare;
    property OnDataCompare: TDataCompareFunc read FOnDataCompare write FOnDataCompare;
  end;

  { A map that frees the objects that are deleted from it. }
  generic TFPGMapObject<TKey; TData: class> = class(specialize TFPGMap<TKey, TData>)
    constructor Create(AFreeObjects: boolean = true);
  end;

  generic TFPGMapInterfacedObjectData<TKey, TData> = class(specialize TFPGMap<TKey, TData>);

implementation

uses Generics.Defaults;

type
  TComparison = function(Left, Right: integer): integer of object;
  TExchange = procedure(Left, Right: integer) of object;

procedure CheckIndex(Index, Count: integer);
begin
  if (Index < 0) or (Index >= Count) then
    raise EListError.CreateFmt('List index (%d) out of bounds', [Index]);
end;

{ Sorts the items from First to Last, which are known only by their indexes. }
procedure QuickSort(First, Last: integer; Compare: TComparison; Exchange: TExchange);
var
  Up, Down, Pivot: integer;
begin
  while First < Last do
  begin
    Up := First;
    Down := Last;
    Pivot := (First + Last) div 2;
    repeat
      while Compare(Pivot, Up) > 0 do
        Inc(Up);
      while Compare(Pivot, Down) < 0 do
        Dec(Down);
      if Up <= Down then
      begin
        Exchange(Up, Down);
        if Pivot = Up then
          Pivot := Down
        else if Pivot = Down then
          Pivot := Up;
        Inc(Up);
        Dec(Down);
      end;
    until Up > Down;
    QuickSort(First, Down, Compare, Exchange);
    First := Up;
  end;
end;

function TFPGCustomList.GetCapacity: integer;
begin
  Result := Length(FItems);
end;

procedure TFPGCustomList.SetCapacity(NewCapacity: integer);
begin
  if NewCapacity < FCount then
    raise EListError.CreateFmt('List capacity (%d) exceeded.', [NewCapacity]);
  SetLength(FItems, NewCapacity);
end;

procedure TFPGCustomList.SetCount(NewCount: integer);
begin
  if NewCount < 0 then
    raise EListError.CreateFmt('List count (%d) out of bounds.', [NewCount]);
  if NewCount < FCount then
    DeleteRange(NewCount, FCount - 1);
  if NewCount > Capacity then
    Capacity := NewCount;
  FCount := NewCount;
end;

function TFPGCustomList.GetFirst: T;
begin
  if FCount = 0 then
    Result := Default(T)
  else
    Result := FItems[0];
end;

function TFPGCustomList.GetLast: T;
begin
  if FCount = 0 then
    Result := Default(T)
  else
    Result := FItems[FCount - 1];
end;

procedure TFPGCustomList.SetFirst(const Value: T);
begin
  Put(0, Value);
end;

procedure TFPGCustomList.SetLast(const Value: T);
begin
  Put(FCount - 1, Value);
end;

procedure TFPGCustomList.Release(const Item: T);
begin
  if FFreeObjects then
    TObject(__object(Item)).Free;
end;

procedure TFPGCustomList.CloseGap(Index, Size: integer);
var
  At: integer;
begin
  for At := Index to FCount - 1 do
    if At + Size < FCount then
      FItems[At] := FItems[At + Size]
    else
      FItems[At] := Default(T);
  Dec(FCount, Size);
end;

function TFPGCustomList.CompareAt(Left, Right: integer): integer;
begin
  Result := FCompare(FItems[Left], FItems[Right]);
end;

function TFPGCustomList.Get(Index: integer): T;
begin
  CheckIndex(Index, FCount);
  Result := FItems[Index];
end;

procedure TFPGCustomList.Put(Index: integer; const Item: T);
begin
  CheckIndex(Index, FCount);
  if FFreeObjects and (__object(Item) <> __object(Get(Index))) then
    Release(FItems[Index]);
  FItems[Index] := Item;
end;

destructor TFPGCustomList.Destroy;
begin
  Clear;
  inherited Destroy;
end;

function TFPGCustomList.Add(const Item: T): integer;
begin
  Result := FCount;
  Insert(FCount, Item);
end;

procedure TFPGCustomList.AddList(Source: TFPGCustomList);
var
  At: integer;
begin
  for At := 0 to Source.Count - 1 do
    Add(Source[At]);
end;

procedure TFPGCustomList.Assign(Source: TFPGCustomList);
begin
  Clear;
  AddList(Source);
end;

procedure TFPGCustomList.Clear;
begin
  Count := 0;
  FItems := nil;
end;

procedure TFPGCustomList.Insert(Index: integer; Item: T);
var
  At: integer;
begin
  CheckIndex(Index, FCount + 1);
  if FCount = Length(FItems) then
    SetLength(FItems, 2 * FCount + 4);
  for At := FCount downto Index + 1 do
    FItems[At] := FItems[At - 1];
  FItems[Index] := Item;
  Inc(FCount);
end;

procedure TFPGCustomList.Delete(Index: integer);
begin
  DeleteRange(Index, Index);
end;

procedure TFPGCustomList.DeleteRange(IndexFrom, IndexTo: integer);
var
  At: integer;
begin
  CheckIndex(IndexFrom, FCount);
  CheckIndex(IndexTo, FCount);
  for At := IndexFrom to IndexTo do
    Release(FItems[At]);
  if IndexFrom <= IndexTo then
    CloseGap(IndexFrom, IndexTo - IndexFrom + 1);
end;

procedure TFPGCustomList.Exchange(Index1, Index2: integer);
var
  Held: T;
begin
  Held := Get(Index1);
  FItems[Index1] := Get(Index2);
  FItems[Index2] := Held;
end;

procedure TFPGCustomList.Move(CurIndex, NewIndex: integer);
var
  Held: T;
begin
  Held := Get(CurIndex);
  CheckIndex(NewIndex, FCount);
  CloseGap(CurIndex, 1);
  Insert(NewIndex, Held);
end;

procedure TFPGCustomList.Sort(Compare: TCompareFunc);
begin
  FCompare := Compare;
  QuickSort(0, FCount - 1, @CompareAt, @Exchange);
end;

function TFPGListEnumerator.GetCurrent: T;
begin
  Result := FList[FPassed - 1];
end;

function TFPGListEnumerator.MoveNext: boolean;
begin
  Inc(FPassed);
  Result := FPassed <= FList.Count;
end;

function TFPGList.Extract(const Item: T): T;
var
  At: integer;
begin
  At := IndexOf(Item);
  if At < 0 then
    Exit(Default(T));
  Result := FItems[At];
  CloseGap(At, 1);
end;

function TFPGList.GetEnumerator: specialize TFPGListEnumerator<T>;
begin
  Result := specialize TFPGListEnumerator<T>.Create;
  Result.FList := Self;
end;

function TFPGList.IndexOf(const Item: T): integer;
begin
  Result := 0;
  while (Result < FCount) and not (FItems[Result] = Item) do
    Inc(Result);
  if Result = FCount then
    Result := -1;
end;

function TFPGList.Remove(const Item: T): integer;
begin
  Result := IndexOf(Item);
  if Result >= 0 then
    Delete(Result);
end;

constructor TFPGObjectList.Create(AFreeObjects: boolean);
begin
  FFreeObjects := AFreeObjects;
end;

function TFPGMap.CompareKeys(const Key1, Key2: TKey): integer;
begin
  if Assigned(FOnKeyCompare) then
    Result := FOnKeyCompare(Key1, Key2)
  else if Key1 < Key2 then
    Result := -1
  else
    Result := Ord(Key1 > Key2);
end;

function TFPGMap.CompareAt(Left, Right: integer): integer;
begin
  Result := CompareKeys(FKeys[Left], FKeys[Right]);
end;

function TFPGMap.GetCount: integer;
begin
  Result := FKeys.Count;
end;

function TFPGMap.GetCapacity: integer;
begin
  Result := FKeys.Capacity;
end;

procedure TFPGMap.SetCapacity(NewCapacity: integer);
begin
  FKeys.Capacity := NewCapacity;
end;

procedure TFPGMap.SetSorted(Value: boolean);
begin
  if Value and not FSorted then
    Sort;
  FSorted := Value;
end;

procedure TFPGMap.CheckUnsorted;
begin
  if FSorted then
    raise EListError.Create('Operation not allowed on sorted list');
end;

function TFPGMap.GetKey(Index: integer): TKey;
begin
  Result := FKeys[Index];
end;

procedure TFPGMap.PutKey(Index: integer; const NewKey: TKey);
begin
  CheckUnsorted;
  FKeys[Index] := NewKey;
end;

function TFPGMap.GetData(Index: integer): TData;
begin
  Result := FData[Index];
end;

procedure TFPGMap.PutData(Index: integer; const NewData: TData);
begin
  FData[Index] := NewData;
end;

function TFPGMap.GetKeyData(const AKey: TKey): TData;
begin
  if not TryGetData(AKey, Result) then
    raise EListError.Create('Map key does not exist');
end;

procedure TFPGMap.PutKeyData(const AKey: TKey; const NewData: TData);
begin
  AddOrSetData(AKey, NewData);
end;

constructor TFPGMap.Create;
begin
  FKeys := specialize TFPGCustomList<TKey>.Create;
  FData := specialize TFPGCustomList<TData>.Create;
end;

destructor TFPGMap.Destroy;
begin
  FKeys.Free;
  FData.Free;
  inherited Destroy;
end;

function TFPGMap.Add(const AKey: TKey): integer;
begin
  Result := Count;
  if FSorted and Find(AKey, Result) then
    case FDuplicates of
      dupIgnore: Exit;
      dupError: raise EListError.Create('Duplicates not allowed in this list ($00)');
    end;
  FKeys.Insert(Result, AKey);
  FData.Insert(Result, Default(TData));
end;

function TFPGMap.Add(const AKey: TKey; const AData: TData): integer;
begin
  Result := Add(AKey);
  FData[Result] := AData;
end;

procedure TFPGMap.AddOrSetData(const AKey: TKey; const AData: TData);
var
  At: integer;
begin
  At := IndexOf(AKey);
  if At < 0 then
    At := Add(AKey);
  FData[At] := AData;
end;

function TFPGMap.Find(const AKey: TKey; out Index: integer): boolean;
var
  Stop, Middle: integer;
begin
  if not FSorted then
    raise EListError.Create('Cannot use find on unsorted list');
  Index := 0;
  Stop := Count;
  while Index < Stop do
  begin
    Middle := (Index + Stop) div 2;
    if CompareKeys(FKeys.FItems[Middle], AKey) < 0 then
      Index := Middle + 1
    else
      Stop := Middle;
  end;
  Result := (Index < Count) and (CompareKeys(FKeys.FItems[Index], AKey) = 0);
end;

function TFPGMap.TryGetData(const AKey: TKey; out AData: TData): boolean;
var
  At: integer;
begin
  At := IndexOf(AKey);
  Result := At >= 0;
  if Result then
    AData := FData[At]
  else
    AData := Default(TData);
end;

function TFPGMap.IndexOf(const AKey: TKey): integer;
var
  At: integer;
begin
  Result := -1;
  if not FSorted then
  begin
    for At := 0 to Count - 1 do
      if CompareKeys(FKeys.FItems[At], AKey) = 0 then
        Exit(At);
  end
  else if Find(AKey, At) then
    Result := At;
end;

function TFPGMap.IndexOfData(const AData: TData): integer;
var
  At: integer;
begin
  for At := 0 to Count - 1 do
    if Assigned(FOnDataCompare) then
    begin
      if FOnDataCompare(FData[At], AData) = 0 then
        Exit(At);
    end
    else if specialize TDefaultItem<TData>.Compare(FData[At], AData) = 0 then
      Exit(At);
  Result := -1;
end;

procedure TFPGMap.InsertKey(Index: integer; const AKey: TKey);
begin
  InsertKeyData(Index, AKey, Default(TData));
end;

procedure TFPGMap.InsertKeyData(Index: integer; const AKey: TKey; const AData: TData);
begin
  CheckUnsorted;
  FKeys.Insert(Index, AKey);
  FData.Insert(Index, AData);
end;

function TFPGMap.Remove(const AKey: TKey): integer;
begin
  Result := IndexOf(AKey);
  if Result >= 0 then
    Delete(Result);
end;

procedure TFPGMap.Delete(Index: integer);
begin
  FKeys.Delete(Index);
  FData.Delete(Index);
end;

procedure TFPGMap.Exchange(Index1, Index2: integer);
begin
  FKeys.Exchange(Index1, Index2);
  FData.Exchange(Index1, Index2);
end;

procedure TFPGMap.Clear;
begin
  FKeys.Clear;
  FData.Clear;
end;

procedure TFPGMap.Sort;
begin
  QuickSort(0, Count - 1, @CompareAt, @Exchange);
end;

constructor TFPGMapObject.Create(AFreeObjects: boolean);
begin
  inherited Create;
  FData.FFreeObjects := AFreeObjects;
end;

end.
