using System.Text.Json;
using Microsoft.Extensions.Logging;
using TradingConnectors.Transport;

namespace TradingConnectors.Hyperliquid;

/// <summary>What a query does about a part of a list that it cannot have.</summary>
internal sealed class Gaps
{
    private readonly ILogger? _logger;

    private Gaps(ILogger? logger)
    {
        _logger = logger;
    }

    /// <summary>The query fails. This is for a caller that concludes something from what is not in the list.</summary>
    public static Gaps Forbidden { get; } = new(null);

    /// <summary>The query logs an error and gives the rest.</summary>
    public static Gaps LoggedTo(ILogger logger) => new(logger);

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
            catch (Exception exception) when (_logger is not null)
            {
                _logger.RowSkipped(Causes.Quote(row.GetRawText()), exception);
            }
        }

        return items;
    }

    /// <summary>Says in a sentence that rows may be missing.</summary>
    /// <exception cref="HttpRequestException">Gaps are forbidden.</exception>
    public void Report(string sentence) => (_logger ?? throw new HttpRequestException(sentence)).RowsMissing(sentence);
}
