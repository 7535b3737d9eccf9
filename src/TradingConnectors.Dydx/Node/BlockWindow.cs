namespace TradingConnectors.Dydx;

/// <summary>What an address has sent at each recent height, as a node counts it for its rate limits. It is thread-safe.</summary>
internal sealed class BlockWindow
{
    private const uint LongestRule = 100;

    private readonly Lock _gate = new();
    private readonly SortedList<uint, int> _weights = [];

    public void Charge(uint height, int weight)
    {
        lock (_gate)
        {
            _weights[height] = _weights.GetValueOrDefault(height) + weight;
            while (_weights.Keys[0] + LongestRule <= height)
            {
                _weights.RemoveAt(0);
            }
        }
    }

    /// <summary>The first height, from the given one, at which one more fits a limit for so many blocks.</summary>
    public uint RoomAt(uint height, uint blocks, int limit)
    {
        lock (_gate)
        {
            var used = 0;
            for (var index = _weights.Count - 1; index >= 0 && _weights.Keys[index] + blocks > height; index--)
            {
                // A height far ahead is from before a restart of the chain.
                used += _weights.Keys[index] < height + LongestRule ? _weights.Values[index] : 0;
                if (used >= limit)
                {
                    return _weights.Keys[index] + blocks;
                }
            }

            return height;
        }
    }
}
