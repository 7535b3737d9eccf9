using TradingConnectors.Soak.Bots;

namespace TradingConnectors.Soak.Supervision;

/// <summary>Keeps one bot running, and kills it at random for as long as it trades. It is thread-safe.</summary>
internal sealed class SupervisedBot : IAsyncDisposable
{
    private static readonly TimeSpan EndingLimit = TimeSpan.FromMinutes(1);

    private readonly Lock _gate = new();
    private readonly BotSetup _setup;
    private readonly int _ordersPerLife;
    private readonly Random _random;
    private readonly Task _lives;
    private BotProcess? _process;
    private bool _isTrading = true;
    private bool _isEnding;

    public SupervisedBot(BotSetup setup, Transcript transcript, int ordersPerLife)
    {
        _setup = setup;
        _ordersPerLife = ordersPerLife;
        _random = new(setup.Seed);
        Transcript = transcript;
        _lives = Task.Run(KeepRunningAsync);
    }

    public Transcript Transcript { get; }

    public int Kills { get; private set; }

    public void StopTrading()
    {
        lock (_gate)
        {
            _isTrading = false;
            Tell(BotLines.StopTrading);
        }
    }

    public void Tell(string command)
    {
        lock (_gate)
        {
            _process?.Tell(command);
        }
    }

    /// <summary>Stops the bot in good order, and reads its last events.</summary>
    public async ValueTask DisposeAsync()
    {
        lock (_gate)
        {
            if (_isEnding)
            {
                return;
            }

            (_isTrading, _isEnding) = (false, true);
            _process?.AskToEnd();
        }

        if (await Task.WhenAny(_lives, Task.Delay(EndingLimit)) != _lives)
        {
            Transcript.Add(BotLines.Error, "The bot did not stop.");
            _process?.Kill();
        }

        await _lives;
        Transcript.Dispose();
    }

    private async Task KeepRunningAsync()
    {
        try
        {
            while (await LiveOnceAsync())
            {
                Transcript.NoteKill();
                Kills++;

                // Mostly for less time than a late request can take, and from the second kill on sometimes for longer than queries can lag.
                await Task.Delay(_random.Next(Kills > 1 && _random.Next(8) == 0 ? 30_000 : 1_000));
            }
        }
        catch (Exception error)
        {
            Transcript.Add(BotLines.Error, error.ToString());
        }
    }

    /// <summary>Returns whether the life ended with a kill.</summary>
    private async Task<bool> LiveOnceAsync()
    {
        using var process = Begin();
        if (process is null)
        {
            return false;
        }

        try
        {
            var fate = new Fate(_random, Transcript.OrdersPlaced, _ordersPerLife);
            var trouble = await process.ListenAsync((word, text) =>
            {
                Transcript.Add(word, text);
                if (fate.DelayAfter(word, Transcript.OrdersPlaced) is { } delay)
                {
                    _ = KillAsync(process, delay);
                }
            });
            return trouble is null ? process.WasKilled : throw new InvalidOperationException(trouble);
        }
        finally
        {
            lock (_gate)
            {
                _process = null;
            }
        }
    }

    private BotProcess? Begin()
    {
        lock (_gate)
        {
            var setup = _setup with { Seed = _random.Next(), AfterSequence = Transcript.LastSequence, OrdersPlaced = Transcript.OrdersPlaced, IsTrading = _isTrading };
            return _process = _isEnding ? null : new BotProcess(setup);
        }
    }

    private async Task KillAsync(BotProcess process, TimeSpan delay)
    {
        await Task.Delay(delay);
        lock (_gate)
        {
            if (_isTrading && _process == process)
            {
                process.Kill();
            }
        }
    }
}
