{ The unit contnrs: lists of objects, stacks, queues and hash tables. }
unit Contnrs;

{$mode objfpc}{$H+}

interface

uses
  SysUtils, Classes;

type
  { A list of objects, counted from 0. It frees those that it removes, unless told not to. }
  TObjectList = class(TList)
  private
    FOwnsObjects: boolean;
  protected
    procedure Notify(Ptr: pointer; Action: TListNotification); override;
    function GetItem(Index: integer): TObject;
    procedure SetItem(Index: integer; AObject: TObject);
  public
    { Makes an empty list. }
    constructor Create(FreeObjects: boolean = True);
    { Removes an object without freeing it. Returns it, or nil if the list does not have it. }
    function Extract(Item: TObject): TObject;
    { The first object, or nil. }
    function First: TObject;
    { The last object, or nil. }
    function Last: TObject;
    { The index of the first object of a class, or -1. }
    function FindInstanceOf(AClass: TClass; AExact: boolean = True; AStartAt: integer = 0): integer;
    { The object at an index. }
    property Items[Index: integer]: TObject read GetItem write SetItem; default;
    { Whether the list frees the objects that it removes. }
    property OwnsObjects: boolean read FOwnsObjects write FOwnsObjects;
  end;

  { A list of objects, counted from 0. It frees those that it removes, unless told not to. }
  TFPObjectList = class(TObjectList);

  { The ancestor of stacks and queues. }
  TOrderedList = class
  private
    FList: TList;
  protected
    procedure PushItem(AItem: pointer); virtual; abstract;
    property List: TList read FList;
  public
    { Starts without items. }
    constructor Create;
    destructor Destroy; override;
    { The number of items. }
    function Count: integer;
    { Whether there are this many items, or more. }
    function AtLeast(ACount: integer): boolean;
    { Adds an item, and returns it. }
    function Push(AItem: pointer): pointer;
    { Removes the next item and returns it, or nil if there is none. }
    function Pop: pointer;
    { The next item, or nil. }
    function Peek: pointer;
  end;

  { Pointers, of which the last to be added comes out first. }
  TStack = class(TOrderedList)
  protected
    procedure PushItem(AItem: pointer); override;
  end;

  { Pointers, of which the first to be added comes out first. }
  TQueue = class(TOrderedList)
  protected
    procedure PushItem(AItem: pointer); override;
  end;

  { Objects, of which the last to be added comes out first. }
  TObjectStack = class(TStack)
    { Adds an object, and returns it. }
    function Push(AObject: TObject): TObject;
    { Removes the next object and returns it, or nil if there is none. }
    function Pop: TObject;
    { The next object, or nil. }
    function Peek: TObject;
  end;

  { Objects, of which the first to be added comes out first. }
  TObjectQueue = class(TQueue)
    { Adds an object, and returns it. }
    function Push(AObject: TObject): TObject;
    { Removes the next object and returns it, or nil if there is none. }
    function Pop: TObject;
    { The next object, or nil. }
    function Peek: TObject;
  end;

  { A list of pointers, each of which can be found quickly by its name. }
  TFPHashList = class
  private
    FItems: TFPList;
    FNames: array of string;
    { The items with the same hash form a chain. Each link is an index plus 1, and 0 ends it. }
    FChains, FNext: array of integer;
    function ChainOf(const AName: string): integer;
    procedure Link(Index: integer);
    procedure Rebuild(Room: integer);
    function GetCount: integer;
    function Get(Index: integer): pointer;
    procedure Put(Index: integer; Item: pointer);
  public
    { Makes an empty list. }
    constructor Create;
    destructor Destroy; override;
    { Adds an item with a name, and returns its index. }
    function Add(const AName: ShortString; Item: pointer): integer;
    { Removes all items. }
    procedure Clear;
    { Removes the item at an index. }
    procedure Delete(Index: integer);
    { The index of the item with this name, or -1. }
    function FindIndexOf(const AName: ShortString): integer;
    { The item with this name, or nil. }
    function Find(const AName: ShortString): pointer;
    { The index of an item, or -1. }
    function IndexOf(Item: pointer): integer;
    { The name of the item at an index. }
    function NameOfIndex(Index: integer): ShortString;
    { Removes an item. Returns the index that it had, or -1. }
    function Remove(Item: pointer): integer;
    { The number of items. }
    property Count: integer read GetCount;
    { The item at an index. }
    property Items[Index: integer]: pointer read Get write Put; default;
  end;

  { A list of objects, each of which can be found quickly by its name. }
  TFPHashObjectList = class(TFPHashList)
  private
    function GetItem(Index: integer): TObject;
    procedure SetItem(Index: integer; AObject: TObject);
  public
    { Makes an empty list, which frees the objects that it removes unless told not to. }
    constructor Create(FreeObjects: boolean = True);
    { The object with this name, or nil. }
    function Find(const AName: ShortString): TObject;
    { The object at an index. }
    property Items[Index: integer]: TObject read GetItem write SetItem; default;
  end;

implementation

procedure TObjectList.Notify(Ptr: pointer; Action: TListNotification);
begin
  if FOwnsObjects and (Action = lnDeleted) then TObject(Ptr).Free;
end;

function TObjectList.GetItem(Index: integer): TObject;
begin
  Result := TObject(Get(Index));
end;

procedure TObjectList.SetItem(Index: integer; AObject: TObject);
begin
  Put(Index, pointer(AObject));
end;

constructor TObjectList.Create(FreeObjects: boolean);
begin
  FOwnsObjects := FreeObjects;
end;

function TObjectList.Extract(Item: TObject): TObject;
begin
  Result := TObject(inherited Extract(pointer(Item)));
end;

function TObjectList.First: TObject;
begin
  Result := TObject(inherited First);
end;

function TObjectList.Last: TObject;
begin
  Result := TObject(inherited Last);
end;

function TObjectList.FindInstanceOf(AClass: TClass; AExact: boolean; AStartAt: integer): integer;
var
  I: integer;
begin
  for I := AStartAt to Count - 1 do
    if (Items[I].ClassType = AClass) or (not AExact and Items[I].InheritsFrom(AClass)) then Exit(I);
  Result := -1;
end;

constructor TOrderedList.Create;
begin
  FList := TList.Create;
end;

destructor TOrderedList.Destroy;
begin
  FList.Free;
  inherited Destroy;
end;

function TOrderedList.Count: integer;
begin
  Result := FList.Count;
end;

function TOrderedList.AtLeast(ACount: integer): boolean;
begin
  Result := FList.Count >= ACount;
end;

function TOrderedList.Push(AItem: pointer): pointer;
begin
  PushItem(AItem);
  Result := AItem;
end;

function TOrderedList.Pop: pointer;
begin
  Result := FList.Last;
  if Count > 0 then FList.Delete(Count - 1);
end;

function TOrderedList.Peek: pointer;
begin
  Result := FList.Last;
end;

procedure TStack.PushItem(AItem: pointer);
begin
  List.Add(AItem);
end;

procedure TQueue.PushItem(AItem: pointer);
begin
  List.Insert(0, AItem);
end;

function TObjectStack.Push(AObject: TObject): TObject;
begin
  Result := TObject(inherited Push(pointer(AObject)));
end;

function TObjectStack.Pop: TObject;
begin
  Result := TObject(inherited Pop);
end;

function TObjectStack.Peek: TObject;
begin
  Result := TObject(inherited Peek);
end;

function TObjectQueue.Push(AObject: TObject): TObject;
begin
  Result := TObject(inherited Push(pointer(AObject)));
end;

function TObjectQueue.Pop: TObject;
begin
  Result := TObject(inherited Pop);
end;

function TObjectQueue.Peek: TObject;
begin
  Result := TObject(inherited Peek);
end;

function TFPHashList.ChainOf(const AName: string): integer;
var
  C: char;
  Hash: int64;
begin
  Hash := 0;
  for C in AName do Hash := (Hash * 31 + Ord(C)) and $FFFFFFF;
  Result := Hash mod Length(FChains);
end;

procedure TFPHashList.Link(Index: integer);
begin
  FNext[Index] := FChains[ChainOf(FNames[Index])];
  FChains[ChainOf(FNames[Index])] := Index + 1;
end;

procedure TFPHashList.Rebuild(Room: integer);
var
  I: integer;
begin
  SetLength(FNames, Room);
  SetLength(FNext, Room);
  FChains := nil;
  SetLength(FChains, Room);
  for I := 0 to Count - 1 do Link(I);
end;

function TFPHashList.GetCount: integer;
begin
  Result := FItems.Count;
end;

function TFPHashList.Get(Index: integer): pointer;
begin
  Result := FItems[Index];
end;

procedure TFPHashList.Put(Index: integer; Item: pointer);
begin
  FItems[Index] := Item;
end;

constructor TFPHashList.Create;
begin
  FItems := TFPList.Create;
  Clear;
end;

destructor TFPHashList.Destroy;
begin
  FItems.Free;
  inherited Destroy;
end;

function TFPHashList.Add(const AName: ShortString; Item: pointer): integer;
begin
  if Count = Length(FNames) then Rebuild(2 * Count + 1);
  Result := FItems.Add(Item);
  FNames[Result] := AName;
  Link(Result);
end;

procedure TFPHashList.Clear;
begin
  FItems.Clear;
  Rebuild(15);
end;

procedure TFPHashList.Delete(Index: integer);
begin
  FItems.Delete(Index);
  System.Delete(FNames, Index, 1);
  Rebuild(Length(FChains));
end;

function TFPHashList.FindIndexOf(const AName: ShortString): integer;
begin
  Result := FChains[ChainOf(AName)] - 1;
  while (Result >= 0) and ((FNames[Result] <> AName) or (FItems[Result] = nil)) do
    Result := FNext[Result] - 1;
end;

function TFPHashList.Find(const AName: ShortString): pointer;
begin
  if FindIndexOf(AName) < 0 then Result := nil else Result := FItems[FindIndexOf(AName)];
end;

function TFPHashList.IndexOf(Item: pointer): integer;
begin
  Result := FItems.IndexOf(Item);
end;

function TFPHashList.NameOfIndex(Index: integer): ShortString;
begin
  Get(Index);
  Result := FNames[Index];
end;

function TFPHashList.Remove(Item: pointer): integer;
begin
  Result := IndexOf(Item);
  if Result >= 0 then Delete(Result);
end;

function TFPHashObjectList.GetItem(Index: integer): TObject;
begin
  Result := TObject(Get(Index));
end;

procedure TFPHashObjectList.SetItem(Index: integer; AObject: TObject);
begin
  Put(Index, pointer(AObject));
end;

constructor TFPHashObjectList.Create(FreeObjects: boolean);
begin
  FItems := TObjectList.Create(FreeObjects);
  Clear;
end;

function TFPHashObjectList.Find(const AName: ShortString): TObject;
begin
  Result := TObject(inherited Find(AName));
end;

end.
