using Microsoft.Extensions.Logging;

namespace TradingConnectors.Hyperliquid;

/// <summary>The exchange's time as far as it is known: the local clock, corrected by what the exchange last said.</summary>
internal sealed class ExchangeClock(InfoClient info, TimeProvider time, ILogger logger)
{
    private long _offset;
    private volatile bool _isInDoubt;

    /// <summary>The estimate, in Unix milliseconds. It is good for setting a deadline, and no proof that one has passed.</summary>
    public long Now => LocalNow + Volatile.Read(ref _offset);

    /// <summary>Whether the exchange has shown the estimate to be off since it was last asked.</summary>
    public bool IsInDoubt => _isInDoubt;

    private long LocalNow => time.GetUtcNow().ToUnixTimeMilliseconds();

    public void Doubt() => _isInDoubt = true;

    /// <summary>Asks the exchange for its time and corrects the estimate. Null means that it gave none.</summary>
    public async Task<long?> ReadAsync(CancellationToken cancellationToken)
    {
        _isInDoubt = false;
        try
        {
            var asked = LocalNow;
            var exchangeTime = await info.GetTimeAsync(cancellationToken).ConfigureAwait(false);
            var answered = Math.Max(asked, LocalNow);

            // The time was read somewhere between the two, so a slow answer corrects only what it proves wrong.
            Volatile.Write(ref _offset, Math.Clamp(Volatile.Read(ref _offset), exchangeTime - answered, exchangeTime - asked));
            return exchangeTime;
        }
        catch (HttpRequestException exception)
        {
            logger.ClockUnread(exception.Message);
            return null;
        }
    }
}
