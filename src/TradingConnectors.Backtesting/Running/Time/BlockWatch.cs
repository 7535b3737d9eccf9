namespace TradingConnectors.Backtesting;

/// <summary>Interrupts a task that blocks the run's thread. One that blocks on another task of the run would otherwise wait for ever.</summary>
internal sealed class BlockWatch : IDisposable
{
    // Looks are counted, and not seconds, so that a pause in a debugger counts as one.
    private const int Looks = 10;

    private readonly Lock _lock = new();
    private readonly Thread _watched = Thread.CurrentThread;
    private readonly RunThread _run;
    private readonly Timer _timer;
    private long? _blockedStep;
    private int _looks;
    private bool _isDisposed;
    private volatile bool _hasInterrupted;

    public BlockWatch(RunThread run, TimeSpan limit)
    {
        _run = run;
        _timer = new Timer(_ => Look(), null, limit / Looks, limit / Looks);
    }

    public bool HasInterrupted => _hasInterrupted;

    public void Dispose()
    {
        Volatile.Write(ref _isDisposed, true);
        _timer.Dispose();
    }

    private void Look()
    {
        lock (_lock)
        {
            var step = _watched.ThreadState.HasFlag(ThreadState.WaitSleepJoin) ? _run.RunningStep : null;
            _looks = step is not null && step == _blockedStep ? _looks + 1 : 0;
            _blockedStep = step;
            if (_looks >= Looks && !Volatile.Read(ref _isDisposed))
            {
                _hasInterrupted = true;
                _watched.Interrupt();
            }
        }
    }
}
