using System.Collections.Immutable;
using System.Text.Json;
using Microsoft.Extensions.Logging;
using TradingConnectors.Transport;

namespace TradingConnectors.Dydx;

/// <summary>
/// One market's levels. Each proposer has a book of its own, so the indexer's updates can cross; of two levels that do,
/// the one that was set earlier goes. Not thread-safe.
/// </summary>
internal sealed class UncrossedBook(string tradingPair, ILogger logger)
{
    private const int PublishedLevels = 20;
    private const int MaxLevels = 5000;

    // The best level of a side is its last, where a sorted list changes most cheaply.
    private readonly SortedList<decimal, Level> _bids = [];
    private readonly SortedList<decimal, Level> _asks = new(Comparer<decimal>.Create((first, second) => second.CompareTo(first)));
    private long _updates;
    private OrderBook? _snapshot;

    /// <summary>Applies a snapshot or an update, and says whether every level could be read.</summary>
    public bool Apply(WireBook update)
    {
        _updates++;
        _snapshot = null;
        var isWhole = Items.TryEach(update.Bids, logger, level => Set(_bids, level)) & Items.TryEach(update.Asks, logger, level => Set(_asks, level));
        while (_bids.Count > 0 && _asks.Count > 0 && _bids.Keys[^1] >= _asks.Keys[^1])
        {
            Uncross(_bids.Values[^1], _asks.Values[^1]);
        }

        return isWhole;
    }

    /// <summary>An unchanged book gives the same arrays again, by which the connector knows a mere confirmation.</summary>
    public OrderBook Snapshot(DateTimeOffset timestamp)
    {
        _snapshot = new() { TradingPair = tradingPair, Bids = _snapshot?.Bids ?? Top(_bids), Asks = _snapshot?.Asks ?? Top(_asks), Timestamp = timestamp };
        return _snapshot;
    }

    private static ImmutableArray<BookLevel> Top(SortedList<decimal, Level> side)
    {
        var top = ImmutableArray.CreateBuilder<BookLevel>(Math.Min(side.Count, PublishedLevels));
        for (var index = side.Count - 1; top.Count < top.Capacity; index--)
        {
            top.Add(new BookLevel { Price = side.Keys[index], Amount = side.Values[index].Size });
        }

        return top.MoveToImmutable();
    }

    private static void ReduceBest(SortedList<decimal, Level> side, decimal by)
    {
        var best = side.Values[^1];
        if (best.Size > by)
        {
            side.SetValueAtIndex(side.Count - 1, best with { Size = best.Size - by });
        }
        else
        {
            side.RemoveAt(side.Count - 1);
        }
    }

    private static WireLevel Read(JsonElement item)
    {
        var level = item.ValueKind == JsonValueKind.Array && item.Read(WireJson.Default.DecimalArray) is [var price, var size, ..]
            ? new WireLevel(price, size)
            : item.Read(WireJson.Default.WireLevel);
        return level is { Price: > 0, Size: >= 0 } ? level : throw new JsonException("The level's price or size is out of range.");
    }

    private void Uncross(Level bid, Level ask)
    {
        if (bid.SetBy == ask.SetBy)
        {
            // Neither is the older, so they are taken to have traded.
            ReduceBest(_bids, ask.Size);
            ReduceBest(_asks, bid.Size);
        }
        else
        {
            var older = bid.SetBy < ask.SetBy ? _bids : _asks;
            older.RemoveAt(older.Count - 1);
        }
    }

    private void Set(SortedList<decimal, Level> side, JsonElement item)
    {
        var (price, size) = Read(item);
        if (size == 0)
        {
            side.Remove(price);
            return;
        }

        side[price] = new Level(size, _updates);
        if (side.Count > MaxLevels)
        {
            side.RemoveAt(0);
        }
    }

    private readonly record struct Level(decimal Size, long SetBy);
}
