using System.Collections.Concurrent;
using TradingConnectors.Testing;

namespace TradingConnectors.Tests;

/// <summary>Real threads on the real scheduler. A seed fixes what each thread does, but not how they interleave.</summary>
public sealed class ConcurrencyTests
{
    private const int Traders = 3;

    // No limit can run out on a busy machine, so every outcome comes from the race itself.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public async Task Threads_that_place_cancel_modify_halt_and_stop_at_once_lose_no_order_and_no_fill(int seed)
    {
        var venue = new ThreadSafeVenue();
        await using var connector = new Connector(venue, new ConnectorOptions { AttemptTimeout = Patience, StopTimeout = Patience });
        var (placed, halts) = (new ConcurrentQueue<ClientOrderId>(), new List<Task>());
        var (modified, filled, halted) = (0, 0, 0);
        using var stopped = new CancellationTokenSource();
        using var subscription = connector.Subscribe();
        var reading = subscription.Select(Count).ToListAsync(TestContext.Current.CancellationToken).AsTask();
        await connector.StartAsync(TestContext.Current.CancellationToken);

        List<Task> threads = [.. Enumerable.Range(0, Traders).Select(trader => RepeatAsync(trader, Trade)), RepeatAsync(Traders, venue.FillOne), RepeatAsync(Traders + 1, Halt)];
        var isBusy = await OnThreadAsync(() => SpinWait.SpinUntil(() => Math.Min(Volatile.Read(ref modified), Volatile.Read(ref filled)) >= 30 && Volatile.Read(ref halted) >= 3, Patience));
        var beforeStop = placed.ToList();
        var left = await Task.WhenAll(OnThreadAsync(connector.StopAsync).Unwrap(), OnThreadAsync(connector.StopAsync).Unwrap());
        await stopped.CancelAsync();
        await Task.WhenAll(threads);
        await Task.WhenAll(halts);
        var events = await reading;

        Assert.True(isBusy, "The threads never got going.");
        OrderStories.AssertWhole(events);
        Assert.Empty(beforeStop.Except(events.OfType<OrderEvent>().Select(e => e.ClientOrderId)));
        Assert.Equal((0, 0, 0, 0), (left[0].Count, left[1].Count, connector.OpenOrders.Count, venue.RestingCount));
        Assert.Equal(venue.Position, events.OfType<OrderFilled>().Sum(fill => fill.Amount));
        Assert.Equal(venue.Position, connector.GetPosition(Pair).Amount);

        ConnectorEvent Count(ConnectorEvent e)
        {
            Interlocked.Add(ref modified, e is OrderModified ? 1 : 0);
            Interlocked.Add(ref filled, e is OrderFilled ? 1 : 0);
            return e;
        }

        void Trade(Random random)
        {
            var open = connector.OpenOrders;
            if (open.Count < 10 + random.Next(20))
            {
                placed.Enqueue(connector.Place(Limit(2)));
            }
            else if (random.Next(4) == 0)
            {
                connector.Cancel(open[random.Next(open.Count)].ClientOrderId);
            }
            else
            {
                connector.Modify(open[random.Next(open.Count)].ClientOrderId, 2 + random.Next(2), 2900 + random.Next(100));
            }
        }

        void Halt(Random random)
        {
            if (Volatile.Read(ref modified) >= halted * 10 && halted < 20)
            {
                halts.Add(connector.Risk.HaltAsync());
                Thread.Yield();
                connector.Risk.Resume();
                Interlocked.Increment(ref halted);
            }
        }

        Task RepeatAsync(int thread, Action<Random> step) => OnThreadAsync(() =>
        {
            var random = new Random((seed * 100) + thread);
            while (!stopped.IsCancellationRequested)
            {
                step(random);
                Thread.Yield();
            }

            return true;
        });
    }

    private static Task<T> OnThreadAsync<T>(Func<T> run) => Task.Factory.StartNew(run, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
