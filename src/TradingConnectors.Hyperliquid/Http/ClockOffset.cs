namespace TradingConnectors.Hyperliquid;

/// <summary>
/// How far the exchange's clock is ahead of the local one, in milliseconds. What the exchange gives is the time of the last block that
/// the answering node has seen, so a reading can be far too early. An offset is therefore confirmed only by a second witness, the
/// local clock or a later reading, and no reading then takes it back. Not thread-safe.
/// </summary>
internal sealed class ClockOffset
{
    private const long Tolerance = 1000;

    // Two readings in one moment may well come from one node that is behind.
    private static readonly TimeSpan WitnessesApart = TimeSpan.FromSeconds(5);

    // Readings that disagree for this long show that what was confirmed is wrong after all.
    private static readonly TimeSpan LongestDisbelief = TimeSpan.FromMinutes(10);

    private long? _confirmed;
    private (long Offset, TimeSpan At)? _unconfirmed;
    private TimeSpan? _behindSince;

    public enum Verdict
    {
        Confirmed,

        /// <summary>The reading is used, and another should follow before anything is signed.</summary>
        Unconfirmed,

        /// <summary>The reading is not used, and is the first of its kind.</summary>
        Behind,
    }

    public long Value { get; private set; }

    /// <summary>Forgets what was confirmed, as when the local clock has been set.</summary>
    public void Distrust() => (_confirmed, _unconfirmed, _behindSince) = (null, null, null);

    /// <summary>Takes a reading that puts the offset within a range. A slow answer has a wide one, and corrects only what it proves wrong.</summary>
    public Verdict Take(long lowest, long highest, TimeSpan now)
    {
        var reading = Math.Clamp(Value, lowest, highest);
        if (_confirmed is { } floor && reading < floor - Tolerance)
        {
            var isFirst = _behindSince is null;
            _behindSince ??= now;
            if (now - _behindSince < LongestDisbelief)
            {
                Value = floor;
                return isFirst ? Verdict.Behind : Verdict.Confirmed;
            }

            Distrust();
        }

        (Value, _behindSince) = (reading, null);
        if (!HasWitness(reading, now))
        {
            return Verdict.Unconfirmed;
        }

        if (highest - lowest <= Tolerance)
        {
            (_confirmed, _unconfirmed) = (reading, null);
        }

        return Verdict.Confirmed;
    }

    /// <summary>
    /// Takes the least offset that a frame's time allows. A frame that is new by the local clock is the second witness to that clock,
    /// so a node that is behind cannot set the estimate back even at the start.
    /// </summary>
    public void TakeFloor(long lowest)
    {
        if (Math.Abs(lowest) <= Tolerance && !(_confirmed >= lowest - Tolerance))
        {
            (_confirmed, Value) = (lowest, Math.Max(Value, lowest));
        }
    }

    private bool HasWitness(long reading, TimeSpan now)
    {
        if (Math.Abs(reading - (_confirmed ?? 0)) <= Tolerance)
        {
            return true;
        }

        if (_unconfirmed is { } earlier && Math.Abs(reading - earlier.Offset) <= Tolerance)
        {
            return now - earlier.At >= WitnessesApart;
        }

        _unconfirmed = (reading, now);
        return false;
    }
}
