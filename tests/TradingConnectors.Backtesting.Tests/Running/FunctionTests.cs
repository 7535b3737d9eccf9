using static TradingConnectors.Backtesting.Tests.Running.Runs;

namespace TradingConnectors.Backtesting.Tests.Running;

public sealed class FunctionTests
{
    private static readonly TimeSpan Second = TimeSpan.FromSeconds(1);

    private static readonly Dictionary<string, Func<BacktestSession, Action, Task>> Loops = new()
    {
        ["events"] = async (session, count) =>
        {
            await using var events = session.Connector.Subscribe();
            session.Connector.Buy(Pair, 0.001m);
            await foreach (var next in events.WithCancellation(session.Stopping))
            {
                if (next is OrderCompleted)
                {
                    count();
                    session.Connector.Buy(Pair, 0.001m);
                }
            }
        },
        ["books"] = async (session, count) =>
        {
            var book = await session.Connector.WatchOrderBookAsync(Pair, session.Stopping);
            while (true)
            {
                book = await session.Connector.WaitForOrderBookChangeAsync(book, session.Stopping);
                count();
            }
        },
        ["trades"] = (session, count) => CountAsync(session.Connector.WatchTradesAsync(Pair, session.Stopping), count),
        ["candles"] = (session, count) => CountAsync(session.Connector.MarketData.WatchCandlesAsync(Pair, Second, 1, session.Stopping), count),
        ["timer"] = async (session, count) =>
        {
            using var timer = new PeriodicTimer(Second, session.Clock);
            while (await timer.WaitForNextTickAsync(session.Stopping))
            {
                await session.Connector.Account.GetSummaryAsync(session.Stopping);
                count();
            }
        },
        ["a race with a delay that the stop cancels"] = async (session, count) =>
        {
            var never = new TaskCompletionSource().Task;
            while (!session.Stopping.IsCancellationRequested)
            {
                await Task.WhenAny(never, Task.Delay(TimeSpan.FromMilliseconds(700), session.Clock, session.Stopping));
                count();
            }
        },
        ["races"] = async (session, count) =>
        {
            while (!session.Stopping.IsCancellationRequested)
            {
                var id = session.Connector.Buy(Pair, 0.001m, 50_000);
                var ending = session.Connector.WaitForEndAsync(id, CancellationToken.None);
                await Task.WhenAny(ending, Task.Delay(Second, session.Clock, CancellationToken.None));
                await Task.WhenAll(session.Connector.CancelAsync(id), ending.WaitAsync(Second, session.Clock, CancellationToken.None));
                count();
            }
        },
    };

    private static readonly Dictionary<string, Func<BacktestSession, Task>> Escapes = new()
    {
        ["a real delay"] = session => Task.Delay(TimeSpan.FromHours(1), session.Stopping),
        ["another thread"] = async session =>
        {
            var thread = new Thread(() => session.Clock.CreateTimer(_ => { }, null, Second, Second));
            thread.Start();
            thread.Join();
            await Task.Delay(Second, session.Clock, session.Stopping);
        },
        ["leaving the scheduler"] = async session =>
        {
            await Task.CompletedTask.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
            await Task.Delay(Second, session.Clock, CancellationToken.None);
        },
        ["the pool, until the stop"] = session => Task.Run(() => Task.Delay(Timeout.InfiniteTimeSpan, session.Stopping)),
        ["a task that never ends"] = _ => new TaskCompletionSource().Task,
    };

    public static TheoryData<string> LoopNames => [.. Loops.Keys];

    public static TheoryData<string> EscapeNames => [.. Escapes.Keys];

    [Theory]
    [MemberData(nameof(LoopNames))]
    public async Task A_function_can_await_the_connector_and_its_clock_to_the_end_of_the_data(string loop)
    {
        HashSet<int> threads = [];
        var turns = 0;

        var result = await OfMinutes(1).RunAsync(session => Loops[loop](session, Count), Token);

        Assert.InRange(turns, 40, 300);
        Assert.Single(threads);
        Assert.InRange(result.Report.Summary.End, Origin.AddSeconds(60), Origin.AddSeconds(62));

        void Count()
        {
            turns++;
            threads.Add(Environment.CurrentManagedThreadId);
        }
    }

    [Theory]
    [MemberData(nameof(EscapeNames))]
    public async Task A_function_that_waits_on_something_outside_the_run_is_told_what_to_await(string escape)
    {
        var error = await Assert.ThrowsAsync<BacktestException>(() => OfMinutes(1).RunAsync(Escapes[escape], Token));

        Assert.Contains("await only the connector and its clock", error.Message);
    }

    [Fact]
    public async Task A_function_that_blocks_on_the_connector_fails_and_does_not_hang()
    {
        var backtest = OfMinutes(1) with { BlockLimit = TimeSpan.FromMilliseconds(100) };

        var error = await Assert.ThrowsAsync<BacktestException>(() => backtest.RunAsync(session => Task.FromResult(session.Connector.WatchOrderBookAsync(Pair).Result), Token));

        Assert.Contains("blocked the backtest's only thread", error.Message);
    }

    [Fact]
    public async Task A_function_that_polls_without_a_delay_fails_and_does_not_hang()
    {
        var error = await Assert.ThrowsAsync<BacktestException>(() => OfMinutes(1).RunAsync(PollAsync, Token));

        Assert.Contains("never comes to rest", error.Message);

        static async Task PollAsync(BacktestSession session)
        {
            while (!session.Stopping.IsCancellationRequested)
            {
                await Task.Yield();
            }
        }
    }

    [Fact]
    public async Task What_a_function_throws_comes_out_as_it_is()
    {
        var thrown = new FormatException();

        Assert.Same(thrown, await Assert.ThrowsAsync<FormatException>(() => OfMinutes(1).RunAsync(_ => throw thrown, Token)));
    }

    [Fact]
    public async Task A_function_can_close_its_position_after_the_data_has_ended()
    {
        var result = await OfMinutes(1).RunAsync(TradeAsync, Token);

        Assert.Empty(result.FinalStates[0].Positions);
        Assert.NotEqual(0, result.Report.Summary.NetProfit);

        static async Task TradeAsync(BacktestSession session)
        {
            session.Connector.Buy(Pair, 0.01m);
            await Task.Delay(Timeout.InfiniteTimeSpan, session.Stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
            await session.Connector.ClosePositionAsync(Pair);
        }
    }

    private static async Task CountAsync<T>(IAsyncEnumerable<T> stream, Action count)
    {
        await foreach (var _ in stream)
        {
            count();
        }
    }
}
