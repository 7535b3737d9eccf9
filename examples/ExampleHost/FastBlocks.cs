using System.Diagnostics;
using TradingConnectors.Local;

namespace ExampleHost;

/// <summary>
/// Steps a local exchange faster than the clock. Each block moves the exchange's time on by a whole interval, while
/// the connector stays on the real clock, so that none of its timeouts shrinks.
/// </summary>
internal sealed class FastBlocks : IAsyncDisposable
{
    private const int MaxBlocksAtOnce = 50;

    private readonly PeriodicTimer _timer = new(TimeSpan.FromMilliseconds(20));
    private readonly Task _stepping;

    public FastBlocks(LocalExchange exchange, TimeSpan realInterval)
    {
        _stepping = StepAsync(exchange, realInterval);
    }

    public async ValueTask DisposeAsync()
    {
        _timer.Dispose();
        await _stepping;
    }

    private async Task StepAsync(LocalExchange exchange, TimeSpan realInterval)
    {
        var running = Stopwatch.StartNew();
        var made = 0L;
        while (await _timer.WaitForNextTickAsync())
        {
            var due = (int)Math.Min((long)(running.Elapsed / realInterval) - made, MaxBlocksAtOnce);
            if (due > 0)
            {
                await exchange.StepAsync(due);
                made += due;
            }
        }
    }
}
