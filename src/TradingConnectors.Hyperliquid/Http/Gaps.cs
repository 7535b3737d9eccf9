using System.Text.Json;
using Microsoft.Extensions.Logging;
using TradingConnectors.Transport;

namespace TradingConnectors.Hyperliquid;

/// <summary>What a query does about a row, or a whole part such as a dex, that it cannot have.</summary>
internal sealed class Gaps
{
    private readonly ILogger? _logger;
    private readonly Outages? _outages;

    private Gaps(ILogger? logger, Outages? outages)
    {
        _logger = logger;
        _outages = outages;
    }

    /// <summary>The query fails. This is for a caller that concludes something from what is not in the list.</summary>
    public static Gaps Forbidden { get; } = new(null, null);

    /// <summary>The query logs an error and gives the rest.</summary>
    public static Gaps LoggedTo(ILogger logger) => new(logger, null);

    /// <summary>The same, and it also goes on without a part that fails.</summary>
    public static Gaps LoggedTo(ILogger logger, Outages outages) => new(logger, outages);

    /// <summary>Reads a part with a type of query. False means that it is left out.</summary>
    public async Task<bool> TryAsync(string part, string query, Func<Task> read)
    {
        if (_outages is not null)
        {
            return await _outages.TryAsync(part, query, read).ConfigureAwait(false);
        }

        await read().ConfigureAwait(false);
        return true;
    }

    /// <summary>The same for a dex. The first is never left out.</summary>
    public Task<bool> TryOnDexAsync(string dex, string query, Func<Task> read) =>
        (dex == MarketNames.FirstDex ? Forbidden : this).TryAsync(PartOf(dex), query, read);

    /// <inheritdoc cref="Outages.CauseOf"/>
    public string? CauseOf(string part, string query) => _outages?.CauseOf(part, query);

    /// <inheritdoc cref="Outages.CauseOf"/>
    public string? CauseOnDex(string dex, string query) => CauseOf(PartOf(dex), query);

    /// <inheritdoc cref="Outages.EndRest"/>
    public void EndRestOfDex(string dex) => _outages?.EndRest(PartOf(dex));

    /// <summary>Translates each row, given with its place in the list, and leaves out those that give null.</summary>
    public List<T> ReadRows<T>(JsonElement rows, Func<JsonElement, int, T?> translate)
        where T : class
    {
        var items = new List<T>();
        foreach (var (place, row) in rows.Rows().Index())
        {
            try
            {
                if (translate(row, place) is { } item)
                {
                    items.Add(item);
                }
            }
            catch (Exception exception) when (_logger is not null && exception is not HttpRequestException)
            {
                _logger.RowSkipped(Causes.Quote(row.GetRawText()), exception);
            }
        }

        return items;
    }

    /// <summary>Says in a sentence that rows may be missing.</summary>
    /// <exception cref="HttpRequestException">Gaps are forbidden.</exception>
    public void Report(string sentence) => (_logger ?? throw new HttpRequestException(sentence)).RowsMissing(sentence);

    private static string PartOf(string dex) => $"the dex {Causes.Quote(dex)}";
}
