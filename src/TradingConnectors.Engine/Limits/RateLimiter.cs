namespace TradingConnectors.Engine;

/// <summary>One budget for each owner. A block costs time only for the owners who sent in it, or whose window ends with it.</summary>
internal sealed class RateLimiter(IReadOnlyList<RateRule> rules)
{
    private readonly RateRule[] _rules = [.. rules];
    private readonly Queue<(BlockHeight Height, RateUsage Usage, long Weight)>[] _spent = [.. rules.Select(_ => new Queue<(BlockHeight, RateUsage, long)>())];
    private readonly Dictionary<string, RateUsage> _owners = [];
    private readonly List<RateUsage> _senders = [];

    /// <summary>The same object each time, which a subaccount keeps so that a message needs no look-up.</summary>
    public RateUsage UsageOf(string owner)
    {
        if (!_owners.TryGetValue(owner, out var usage))
        {
            usage = new(_rules.Length);
            _owners.Add(owner, usage);
        }

        return usage;
    }

    /// <summary>The weight is added first and then compared, so an attempt that is refused counts too.</summary>
    public ChainError? Spend(RateUsage usage, int weight)
    {
        if (_rules.Length == 0)
        {
            return null;
        }

        if (usage.InBlock == 0)
        {
            _senders.Add(usage);
        }

        usage.InBlock += weight;
        var isOver = false;
        for (var rule = 0; rule < _rules.Length; rule++)
        {
            usage.Totals[rule] += weight;
            isOver |= usage.Totals[rule] > _rules[rule].Limit;
        }

        return isOver ? ChainError.BlockRateLimitExceeded : null;
    }

    /// <summary>The rule that would keep one more message out for longest, if each had that many percent of its limit set aside. Null if none would.</summary>
    public RateWait? FindWait(RateUsage usage, BlockHeight height, int keptPercent)
    {
        RateWait? longest = null;
        for (var index = 0; index < _rules.Length; index++)
        {
            var rule = _rules[index];
            var kept = rule.Limit * keptPercent / 100;
            var excess = usage.Totals[index] + 1 - (rule.Limit - kept);
            if (excess <= 0)
            {
                continue;
            }

            var blocks = RefundHeight(index, usage, excess, height) - height.Value;
            if (longest is null || blocks > longest.Blocks)
            {
                longest = new(rule, usage.Totals[index] < rule.Limit ? kept : 0, blocks);
            }
        }

        return longest;
    }

    /// <summary>Moves the windows on from this height to the next.</summary>
    public void Leave(BlockHeight height)
    {
        foreach (var usage in _senders)
        {
            foreach (var spent in _spent)
            {
                spent.Enqueue((height, usage, usage.InBlock));
            }

            usage.InBlock = 0;
        }

        _senders.Clear();
        for (var rule = 0; rule < _rules.Length; rule++)
        {
            Refund(rule, height + 1);
        }
    }

    /// <summary>The height at which that much of an owner's weight will have left a rule's window.</summary>
    private long RefundHeight(int rule, RateUsage usage, long weight, BlockHeight now)
    {
        foreach (var spent in _spent[rule].Where(each => each.Usage == usage))
        {
            weight -= spent.Weight;
            if (weight <= 0)
            {
                return spent.Height.Value + _rules[rule].Blocks;
            }
        }

        return now.Value + _rules[rule].Blocks;
    }

    private void Refund(int rule, BlockHeight now)
    {
        while (_spent[rule].TryPeek(out var oldest) && now.Value - oldest.Height.Value >= _rules[rule].Blocks)
        {
            _spent[rule].Dequeue();
            oldest.Usage.Totals[rule] -= oldest.Weight;
        }
    }
}

/// <summary>What one owner has spent of a <see cref="RateLimiter"/>'s budget.</summary>
internal sealed class RateUsage(int rules)
{
    /// <summary>The weight within each rule's window.</summary>
    public long[] Totals { get; } = new long[rules];

    public long InBlock { get; set; }
}
