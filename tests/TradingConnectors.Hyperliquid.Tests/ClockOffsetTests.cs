namespace TradingConnectors.Hyperliquid.Tests;

public sealed class ClockOffsetTests
{
    private readonly ClockOffset _offset = new();

    [Fact]
    public void A_wrong_local_clock_is_corrected_at_once_and_confirmed_only_by_a_later_reading()
    {
        Assert.Equal(
            [ClockOffset.Verdict.Unconfirmed, ClockOffset.Verdict.Unconfirmed, ClockOffset.Verdict.Confirmed],
            [Read(-90_000, atSecond: 0), Read(-90_000, atSecond: 1), Read(-90_000, atSecond: 5)]);
        Assert.Equal(-90_000, _offset.Value);
    }

    [Fact]
    public void One_reading_that_is_far_ahead_is_undone_by_the_next()
    {
        Read(0, atSecond: 0);

        Assert.Equal(ClockOffset.Verdict.Unconfirmed, Read(86_400_000, atSecond: 60));
        Assert.Equal((ClockOffset.Verdict.Confirmed, 0), (Read(0, atSecond: 60), _offset.Value));
    }

    [Fact]
    public void Readings_that_stay_behind_are_believed_only_after_ten_minutes()
    {
        Read(0, atSecond: 0);

        Assert.Equal(ClockOffset.Verdict.Behind, Read(-20_000, atSecond: 60));
        Assert.Equal((ClockOffset.Verdict.Confirmed, 0), (Read(-20_000, atSecond: 659), _offset.Value));
        Assert.Equal((ClockOffset.Verdict.Unconfirmed, -20_000), (Read(-20_000, atSecond: 660), _offset.Value));
    }

    [Fact]
    public void A_frame_that_is_new_by_the_local_clock_outranks_readings_that_are_behind_from_the_start()
    {
        Read(-12_000, atSecond: 0);

        _offset.TakeFloor(-50);

        Assert.Equal(-50, _offset.Value);
        Assert.Equal((ClockOffset.Verdict.Behind, -50), (Read(-13_000, atSecond: 1), _offset.Value));
    }

    [Theory]
    [InlineData(-90_000, 86_400_000)]
    [InlineData(20_000, 0)]
    public void Neither_a_frame_from_the_future_nor_a_late_one_moves_the_estimate(long offset, long ofFrame)
    {
        Read(offset, atSecond: 0);

        _offset.TakeFloor(ofFrame);

        Assert.Equal(offset, _offset.Value);
    }

    private ClockOffset.Verdict Read(long offset, int atSecond) => _offset.Take(offset, offset, TimeSpan.FromSeconds(atSecond));
}
