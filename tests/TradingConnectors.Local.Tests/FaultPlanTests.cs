namespace TradingConnectors.Local.Tests;

public sealed class FaultPlanTests
{
    private readonly FaultPlan _plan = new(seed: 7);

    [Fact]
    public void A_fault_armed_once_fires_at_its_next_chance_and_no_other_does()
    {
        _plan.ArmOnce(Fault.LostReply);

        Assert.Equal(Fault.LostReply, _plan.FirstToFire(Enum.GetValues<Fault>()));
        Assert.Null(_plan.FirstToFire(Enum.GetValues<Fault>()));
        Assert.Equal((1, 0), (_plan.TimesFired(Fault.LostReply), _plan.TimesFired(Fault.LostRequest)));
    }

    [Fact]
    public void A_seed_fixes_a_faults_choices_whatever_else_is_armed()
    {
        var busy = new FaultPlan(seed: 7);
        var other = new FaultPlan(seed: 8);
        busy.Use(FaultProfile.Harsh);
        Draw(busy, Fault.Latency);
        Array.ForEach([_plan, busy, other], plan => plan.Arm(Fault.LostReply, 0.25));

        var choices = Draw(_plan, Fault.LostReply);

        Assert.Equal(choices, Draw(busy, Fault.LostReply));
        Assert.NotEqual(choices, Draw(other, Fault.LostReply));
        Assert.InRange(_plan.TimesFired(Fault.LostReply), 24_000, 26_000);
    }

    [Fact]
    public void Both_profiles_fire_every_fault_and_none_disarms_all()
    {
        Assert.All(Enum.GetValues<Fault>(), fault =>
        {
            Assert.InRange(Count(FaultProfile.Mild, fault), 1, Count(FaultProfile.Harsh, fault) / 3);
            _plan.ArmOnce(fault);
            Assert.Equal(0, Count(FaultProfile.None, fault));
        });
    }

    [Theory]
    [InlineData(-0.1)]
    [InlineData(1.1)]
    [InlineData(double.NaN)]
    public void A_rate_outside_0_to_1_is_refused(double rate) =>
        Assert.Contains("from 0 to 1", Assert.Throws<ArgumentOutOfRangeException>(() => _plan.Arm(Fault.Latency, rate)).Message, StringComparison.Ordinal);

    [Fact]
    public void An_undefined_fault_or_profile_is_refused()
    {
        Assert.Throws<ArgumentOutOfRangeException>("fault", () => _plan.ArmOnce((Fault)99));
        Assert.Throws<ArgumentOutOfRangeException>("profile", () => _plan.Use((FaultProfile)99));
    }

    private static bool[] Draw(FaultPlan plan, Fault fault) => [.. Enumerable.Range(0, 100_000).Select(_ => plan.Fires(fault))];

    private int Count(FaultProfile profile, Fault fault)
    {
        _plan.Use(profile);
        return Draw(_plan, fault).Count(fired => fired);
    }
}
