using System.Text.Json;
using Microsoft.Extensions.Logging;
using TradingConnectors.Transport;

namespace TradingConnectors.Hyperliquid;

/// <summary>The exchange's time as far as it is known: the local clock, corrected by what the exchange last said.</summary>
internal sealed class ExchangeClock(RestClient rest, TimeProvider time, ILogger logger)
{
    private static readonly TimeSpan RefreshInterval = TimeSpan.FromMinutes(1);

    private long _offset;
    private long _askedAt;
    private volatile bool _isInDoubt = true;

    /// <summary>The estimate, in Unix milliseconds. It is good for setting a deadline, and no proof that one has passed.</summary>
    public long Now => LocalNow + Volatile.Read(ref _offset);

    /// <summary>The later of the estimate and the local clock, so that both have to be wrong before a true time seems to lie ahead.</summary>
    public long Present => Math.Max(Now, LocalNow);

    private long LocalNow => time.GetUtcNow().ToUnixTimeMilliseconds();

    /// <summary>Records that the exchange has shown the estimate to be off.</summary>
    public void Doubt() => _isInDoubt = true;

    /// <summary>Reads the time if it never was, or has been doubted since. A cancel may be waiting for that.</summary>
    public Task ResolveDoubtAsync(CancellationToken cancellationToken) =>
        _isInDoubt ? ReadAsync(RequestPriority.Cancel, cancellationToken) : Task.CompletedTask;

    /// <summary>Reads the time if it is in doubt, or was last asked for a minute ago or more.</summary>
    public Task RefreshAsync(CancellationToken cancellationToken) =>
        time.GetElapsedTime(Volatile.Read(ref _askedAt)) >= RefreshInterval ? ReadAsync(cancellationToken) : ResolveDoubtAsync(cancellationToken);

    /// <summary>Asks the exchange for its time and corrects the estimate. Null means that it gave none.</summary>
    public Task<long?> ReadAsync(CancellationToken cancellationToken) => ReadAsync(RequestPriority.Inquiry, cancellationToken);

    private static long TimeOf(JsonElement status) =>
        DateTimeOffset.FromUnixTimeMilliseconds(status.Read(WireJson.Default.WireExchangeStatus).Time).ToUnixTimeMilliseconds();

    private async Task<long?> ReadAsync(RequestPriority priority, CancellationToken cancellationToken)
    {
        _isInDoubt = false;
        Volatile.Write(ref _askedAt, time.GetTimestamp());
        try
        {
            var asked = LocalNow;
            var exchangeTime = await rest.QueryAsync(new InfoRequest("exchangeStatus") { Priority = priority }, TimeOf, cancellationToken).ConfigureAwait(false);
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
