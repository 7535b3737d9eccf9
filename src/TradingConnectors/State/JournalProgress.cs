namespace TradingConnectors.State;

/// <summary>How far the journal has got. Every change to the state has a version, and a commit covers all up to one.</summary>
internal sealed class JournalProgress(Effects effects)
{
    private bool _isOpen;
    private long _version;
    private long _begun;

    public long Committed { get; private set; }

    public bool IsCommitWanted { get; private set; }

    public bool IsClosing { get; private set; }

    /// <summary>Nothing more will be committed, not even a change that was made during the last commit.</summary>
    public bool IsClosed => IsClosing && !_isOpen;

    /// <summary>Why only exits may go out, while the journal cannot be written.</summary>
    public Refusal? Fault { get; private set; }

    public void Open() => _isOpen = true;

    /// <summary>Says whether there is a journal to record the change.</summary>
    public bool NoteChange(bool wantsCommit = true)
    {
        _version += _isOpen ? 1 : 0;
        if (wantsCommit)
        {
            RequestCommit();
        }

        return _isOpen;
    }

    /// <summary>Asks for a commit of all changes so far, and returns their version.</summary>
    public long RequestCommit()
    {
        if (_version > _begun && !IsCommitWanted)
        {
            IsCommitWanted = true;
            effects.Wake(this);
        }

        return _version;
    }

    public void BeginCommit() => (_begun, IsCommitWanted) = (_version, false);

    public void EndCommit(long lastSequence)
    {
        if (Fault is not null)
        {
            effects.Add(new LogLine.JournalRecovered());
        }

        (Committed, Fault) = (_begun, null);
        effects.Add(new JournalChanged(IsFailing: false, lastSequence));
        effects.Wake(this);
        RequestCommit();
    }

    /// <summary>A commit has failed, or is taking longer than an exit can wait.</summary>
    public Refusal Fail(string cause)
    {
        if (Fault is null)
        {
            effects.Add(new LogLine.JournalFailed(cause));
        }

        Fault = new Refusal(EndReason.JournalUnwritable, $"The order was not sent, because the journal cannot be written: {cause}");
        IsCommitWanted = true;
        effects.Add(new JournalChanged(IsFailing: true, 0));
        effects.Wake(this);
        return Fault;
    }

    public void BeginClosing()
    {
        IsClosing = true;
        effects.Wake(this);
    }

    public void Close()
    {
        _isOpen = false;
        effects.Wake(this);
    }
}

/// <summary>The journal has committed the events up to a sequence number, or has failed.</summary>
internal sealed record JournalChanged(bool IsFailing, long LastSequence);
