--  GNAT's protected objects, with the interface of subject.h.
package Peer_Ada is
   procedure Set_Up (Slots, Threads : Integer) with Export, Convention => C;
   procedure Buffer_Put (Item : Integer) with Export, Convention => C;
   function Buffer_Get return Integer with Export, Convention => C;
   function Counter_Add return Long_Integer with Export, Convention => C;
   procedure Start_Read with Export, Convention => C;
   procedure End_Read with Export, Convention => C;
   procedure Start_Write with Export, Convention => C;
   procedure End_Write with Export, Convention => C;
   procedure Barrier_Wait with Export, Convention => C;
   procedure Units_Take (Units : Integer) with Export, Convention => C;
   procedure Units_Give (Units : Integer) with Export, Convention => C;
   function Take_Turn (Me : Integer) return Long_Integer with Export, Convention => C;
end Peer_Ada;
