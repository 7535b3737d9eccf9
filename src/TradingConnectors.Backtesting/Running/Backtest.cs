using System.Diagnostics.CodeAnalysis;
using System.Globalization;

namespace TradingConnectors.Backtesting;

/// <summary>
/// Runs a strategy or an async function on market data, through production connectors and simulated exchanges. A run has virtual
/// time and a thread of its own, and the same data and settings give the same events. A backtest can be run any number of times,
/// also at once.
/// </summary>
public sealed record Backtest
{
    /// <summary>Makes a backtest without venues: set <see cref="Venues"/>.</summary>
    public Backtest()
    {
    }

    /// <summary>Makes a backtest with one venue.</summary>
    /// <param name="data">The market data.</param>
    /// <param name="exchange">The fees, the latency and the account, such as <see cref="SimulatedVenueOptions.Hyperliquid"/>.</param>
    [SetsRequiredMembers]
    public Backtest(MarketDataSource data, SimulatedVenueOptions exchange)
    {
        ArgumentNullException.ThrowIfNull(data);
        ArgumentNullException.ThrowIfNull(exchange);
        Venues = [new BacktestVenue { Data = data, Exchange = exchange }];
    }

    /// <summary>The exchanges, which share one clock. Their connectors need different names.</summary>
    public required IReadOnlyList<BacktestVenue> Venues { get; init; }

    /// <summary>The report's heading. By default it names the strategy's class.</summary>
    public string? Title { get; init; }

    /// <summary>When trading begins at the earliest. Earlier data builds the books and the candle history. By default it begins once each venue has a price.</summary>
    public DateTimeOffset? Start { get; init; }

    /// <summary>When the strategy is told to stop. By default that is when the data of all venues has ended.</summary>
    public DateTimeOffset? End { get; init; }

    /// <summary>How much of the data passes before trading may begin, so that indicators have a history. The default is none.</summary>
    public TimeSpan WarmUp { get; init; }

    /// <summary>The seed of the order ids, the stream ids and the jitter of retries. Fills do not depend on chance. The default is 0.</summary>
    public int Seed { get; init; }

    /// <summary>How much virtual time the strategy or the function has for its stop, up to 1 day. The default is 30 seconds.</summary>
    public TimeSpan StopTimeout { get; init; } = TimeSpan.FromSeconds(30);

    /// <summary>Is given every event of every connector, on the run's thread. What it throws ends the run.</summary>
    public Action<ConnectorEvent>? OnEvent { get; init; }

    /// <summary>Is told on the run's thread after every 10,000 market events.</summary>
    public IProgress<BacktestProgress>? Progress { get; init; }

    /// <summary>For how much real time a task may block the run's thread.</summary>
    internal TimeSpan BlockLimit { get; init; } = TimeSpan.FromSeconds(10);

    /// <inheritdoc cref="RunAsync(Strategy, CancellationToken)"/>
    public Task<BacktestResult> RunAsync(Strategy strategy) => RunAsync(strategy, CancellationToken.None);

    /// <summary>
    /// Runs a new strategy until it stops itself, or the period or the data ends. What a callback throws is thrown here.
    /// The token abandons the run, without a result.
    /// </summary>
    /// <exception cref="ArgumentException">A setting is out of range.</exception>
    /// <exception cref="MarketDataException">The data cannot be read.</exception>
    /// <exception cref="BacktestException">The period has no prices, or the code depends on something outside the run.</exception>
    public Task<BacktestResult> RunAsync(Strategy strategy, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(strategy);
        return OnOwnThread(run => run.Run(strategy), cancellationToken);
    }

    /// <inheritdoc cref="RunAsync(Func{BacktestSession, Task}, CancellationToken)"/>
    public Task<BacktestResult> RunAsync(Func<BacktestSession, Task> trade) => RunAsync(trade, CancellationToken.None);

    /// <summary>
    /// Runs an async function until it returns, or is cancelled by <see cref="BacktestSession.Stopping"/>. It may await the connectors
    /// and their clock, without <c>ConfigureAwait(false)</c>, and nothing else. What it throws is thrown here. The token abandons
    /// the run, without a result.
    /// </summary>
    /// <inheritdoc cref="RunAsync(Strategy, CancellationToken)" path="/exception"/>
    public Task<BacktestResult> RunAsync(Func<BacktestSession, Task> trade, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(trade);
        return OnOwnThread(run => run.Run(trade), cancellationToken);
    }

    internal void Validate()
    {
        Require(Venues is { Count: > 0 } && Venues.All(venue => venue is { Data: not null, Exchange: not null }), nameof(Venues), "must hold at least one venue, each with its data and exchange");
        Require(!(Start >= End), nameof(End), "must be after Start");
        Require(WarmUp >= TimeSpan.Zero, nameof(WarmUp), "must not be negative");
        Require(StopTimeout >= TimeSpan.Zero && StopTimeout <= TimeSpan.FromDays(1), nameof(StopTimeout), "must be from zero to 1 day");
    }

    private static void Require(bool holds, string setting, string rule)
    {
        if (!holds)
        {
            throw new ArgumentException($"{nameof(Backtest)}.{setting} {rule}.");
        }
    }

    // A new thread has no synchronization context, which an await would prefer to the run's scheduler.
    private Task<BacktestResult> OnOwnThread(Func<BacktestRun, BacktestResult> play, CancellationToken cancellationToken)
    {
        Validate();
        return Task.Factory.StartNew(Play, cancellationToken, TaskCreationOptions.LongRunning | TaskCreationOptions.DenyChildAttach, TaskScheduler.Default);

        BacktestResult Play()
        {
            // What a strategy formats, such as a tag, must not depend on the machine.
            CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
            using var run = new BacktestRun(this, cancellationToken);
            return play(run);
        }
    }
}
