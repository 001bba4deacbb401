package body Peer_Ada is
   Max_Slots : constant := 1024;
   type Slot_Array is array (0 .. Max_Slots - 1) of Integer;
   subtype Player is Integer range 0 .. 255;
   subtype Request is Integer range 1 .. 10;
   Size, Parties : Integer := 0;

   protected Buffer is
      entry Put (Item : Integer);
      entry Get (Item : out Integer);
   private
      Slot : Slot_Array;
      Head, Count : Integer := 0;
   end Buffer;

   protected body Buffer is
      entry Put (Item : Integer) when Count < Size is
      begin
         Slot ((Head + Count) mod Max_Slots) := Item;
         Count := Count + 1;
      end Put;
      entry Get (Item : out Integer) when Count > 0 is
      begin
         Item := Slot (Head);
         Head := (Head + 1) mod Max_Slots;
         Count := Count - 1;
      end Get;
   end Buffer;

   protected Counter is
      procedure Add (Result : out Long_Integer);
   private
      Value : Long_Integer := 0;
   end Counter;

   protected body Counter is
      procedure Add (Result : out Long_Integer) is
      begin
         Value := Value + 1;
         Result := Value;
      end Add;
   end Counter;

   protected Book is
      entry Begin_Reading;
      entry Begin_Writing;
      procedure Stop_Reading;
      procedure Stop_Writing;
   private
      Readers : Integer := 0;
      Writing : Boolean := False;
   end Book;

   protected body Book is
      entry Begin_Reading when not Writing is
      begin
         Readers := Readers + 1;
      end Begin_Reading;
      entry Begin_Writing when not Writing and Readers = 0 is
      begin
         Writing := True;
      end Begin_Writing;
      procedure Stop_Reading is
      begin
         Readers := Readers - 1;
      end Stop_Reading;
      procedure Stop_Writing is
      begin
         Writing := False;
      end Stop_Writing;
   end Book;

   protected Barrier is
      entry Arrive;
   private
      Open : Boolean := False;
   end Barrier;

   protected body Barrier is
      entry Arrive when Open or Arrive'Count = Parties is
      begin
         Open := Arrive'Count > 0;
      end Arrive;
   end Barrier;

   protected Pool is
      entry Take (Request);
      procedure Give (Units : Integer);
   private
      Free : Integer := Request'Last;
   end Pool;

   protected body Pool is
      entry Take (for Units in Request) when Units <= Free is
      begin
         Free := Free - Units;
      end Take;
      procedure Give (Units : Integer) is
      begin
         Free := Free + Units;
      end Give;
   end Pool;

   protected Table is
      entry Play (Player) (Before : out Long_Integer);
   private
      Turn : Integer := 0;
      Turns : Long_Integer := 0;
   end Table;

   protected body Table is
      entry Play (for Me in Player) (Before : out Long_Integer) when Turn = Me is
      begin
         Turn := (Me + 1) mod Parties;
         Before := Turns;
         Turns := Turns + 1;
      end Play;
   end Table;

   --  The harness is in C, so nothing else elaborates this package.
   procedure Set_Up (Slots, Threads : Integer) is
      procedure Elaborate with Import, Convention => C, External_Name => "adainit";
   begin
      Elaborate;
      Size := Slots;
      Parties := Threads;
   end Set_Up;

   procedure Buffer_Put (Item : Integer) is begin Buffer.Put (Item); end Buffer_Put;
   procedure Start_Read is begin Book.Begin_Reading; end Start_Read;
   procedure End_Read is begin Book.Stop_Reading; end End_Read;
   procedure Start_Write is begin Book.Begin_Writing; end Start_Write;
   procedure End_Write is begin Book.Stop_Writing; end End_Write;
   procedure Barrier_Wait is begin Barrier.Arrive; end Barrier_Wait;
   procedure Units_Take (Units : Integer) is begin Pool.Take (Units); end Units_Take;
   procedure Units_Give (Units : Integer) is begin Pool.Give (Units); end Units_Give;

   function Buffer_Get return Integer is
   begin
      return Item : Integer do Buffer.Get (Item); end return;
   end Buffer_Get;

   function Counter_Add return Long_Integer is
   begin
      return Value : Long_Integer do Counter.Add (Value); end return;
   end Counter_Add;

   function Take_Turn (Me : Integer) return Long_Integer is
   begin
      return Before : Long_Integer do Table.Play (Me) (Before); end return;
   end Take_Turn;
end Peer_Ada;
