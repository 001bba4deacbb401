/* Read before each file of `monc run --trace`. It sends the program's calls to the tracer, which
 * notes them and calls the real runtime. */
#define MONC_OUT_OF_LINE
#define monc_enter monc_traced_enter
#define monc_leave monc_traced_leave
#define monc_leave_wrote monc_traced_leave_wrote
#define monc_leave_unwound monc_traced_leave_unwound
#define monc_use_check monc_traced_use_check
#define monc_is_set_up monc_traced_is_set_up
#define monc_leave_destroyed monc_traced_leave_destroyed
#define monc_wait monc_traced_wait
#define monc_wait_for monc_traced_wait_for
#define monc_empty monc_traced_empty
#define monc_signal monc_traced_signal
#define monc_signal_all monc_traced_signal_all
#define monc_signal_leave monc_traced_signal_leave
#define monc_signal_all_leave monc_traced_signal_all_leave
#define monc_signal_no_barging monc_traced_signal_no_barging
#define monc_signal_all_no_barging monc_traced_signal_all_no_barging
#define monc_signal_mesa monc_traced_signal_mesa
#define monc_signal_all_mesa monc_traced_signal_all_mesa
#define monc_await monc_traced_await
#define monc_await_for monc_traced_await_for
#define monc_fork monc_traced_fork
#define monc_join monc_traced_join
#define monc_semaphore_P monc_traced_semaphore_P
#define monc_semaphore_V monc_traced_semaphore_V
#define monc_semaphore_try_P monc_traced_semaphore_try_P
#define monc_semaphore_P_for monc_traced_semaphore_P_for
#define monc_misuse monc_traced_misuse
#define monc_invariant_failed monc_traced_invariant_failed
