namespace Understudy.Primitives;

/// <summary>An immutable value that a build keeps between its steps.</summary>
internal interface IStorable<TSelf>
    where TSelf : class, IStorable<TSelf>
{
    static abstract TSelf Read(ByteReader reader);

    void Write(ByteWriter writer);
}
