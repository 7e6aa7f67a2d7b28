;; Puts "sure?" in each sender's mailbox. Its state is "fine".
;; The record has its hash, so it has no names, which assemblers store in different ways.
(module
  (import "env" "memory" (memory 1))
  (import "env" "gr_source" (func (param i32)))
  (import "env" "gr_send_wgas" (func (param i32 i32 i32 i64 i32 i32)))
  (import "env" "gr_reply" (func (param i32 i32 i32 i32)))
  (data (i32.const 64) "sure?fine")
  (func (export "handle")
    (call 0 (i32.const 0))
    (call 1 (i32.const 0) (i32.const 64) (i32.const 5) (i64.const 1000000) (i32.const 0) (i32.const 256)))
  (func (export "state")
    (call 2 (i32.const 69) (i32.const 4) (i32.const 32) (i32.const 256))))
