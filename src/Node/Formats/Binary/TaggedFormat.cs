namespace Halftick.Node.Formats.Binary;

/// <summary>
/// A family of types, each stored as its tag and then its fields. A tag is for ever: to change a type's fields, give the new layout a
/// new tag, and keep the old one.
/// </summary>
internal sealed class TaggedFormat<TFamily>
    where TFamily : class
{
    private readonly Dictionary<Type, Action<ByteWriter, TFamily>> writers = [];
    private readonly Dictionary<long, Func<ByteReader, TFamily>> readers = [];

    public IReadOnlyCollection<Type> Types => writers.Keys;

    /// <summary>Adds a type's first layout.</summary>
    /// <param name="since">The format that adds the type.</param>
    public TaggedFormat<TFamily> Add<T>(int tag, Action<ByteWriter, T> write, Func<ByteReader, T> read, int since = FormatVersion.First)
        where T : TFamily
    {
        var name = typeof(T).Name;
        writers.Add(typeof(T), (writer, value) => write(writer.Need(since, name).Put(tag), (T)value));
        readers.Add(tag, reader => read(reader));
        return this;
    }

    /// <summary>
    /// Adds a layout with more details. The type's earlier layout still serves a value that has none, and readers of an earlier format.
    /// </summary>
    public TaggedFormat<TFamily> AddDetails<T>(
        int tag, int since, Func<T, bool> hasDetails, Action<ByteWriter, T> write, Func<ByteReader, T> read)
        where T : TFamily => AddLayout(tag, (writer, value) => hasDetails(value) && writer.TryUse(since), write, read);

    /// <summary>
    /// Adds a feature, which is never left out. A value that has it is stored as this tag, then as it would be without, then the feature.
    /// </summary>
    /// <param name="name">What a sender calls the feature.</param>
    public TaggedFormat<TFamily> AddFeature<T>(
        int tag, int since, string name, Func<T, bool> hasFeature, Action<ByteWriter, T> write, Func<ByteReader, T, T> read)
        where T : TFamily =>
        Extend(tag, (_, value) => hasFeature(value), (writer, value) => write(writer.Need(since, name), value), read);

    /// <summary>The same for a detail, which is left out for readers of an earlier format.</summary>
    public TaggedFormat<TFamily> AddDetail<T>(
        int tag, int since, Func<T, bool> hasDetail, Action<ByteWriter, T> write, Func<ByteReader, T, T> read)
        where T : TFamily => Extend(tag, (writer, value) => hasDetail(value) && writer.TryUse(since), write, read);

    public void Write(ByteWriter writer, TFamily value) => writers[value.GetType()](writer, value);

    public TFamily Read(ByteReader reader) => Read(reader, below: long.MaxValue);

    private TFamily Read(ByteReader reader, long below) => reader.Long() is var tag && tag < below && readers.TryGetValue(tag, out var read)
        ? read(reader)
        : throw new InvalidDataException($"it holds a record of kind {tag}, which this release does not know");

    // What it wraps has a lower tag, which bounds the nesting.
    private TaggedFormat<TFamily> Extend<T>(
        int tag, Func<ByteWriter, T, bool> isWanted, Action<ByteWriter, T> write, Func<ByteReader, T, T> read)
        where T : TFamily
    {
        var earlier = writers[typeof(T)];
        return AddLayout(
            tag,
            isWanted,
            (writer, value) =>
            {
                earlier(writer, value);
                write(writer, value);
            },
            reader => Read(reader, below: tag) is T value
                ? read(reader, value)
                : throw new InvalidDataException($"its record of kind {tag} holds one of another type"));
    }

    private TaggedFormat<TFamily> AddLayout<T>(
        int tag, Func<ByteWriter, T, bool> isWanted, Action<ByteWriter, T> write, Func<ByteReader, T> read)
        where T : TFamily
    {
        var earlier = writers[typeof(T)];
        writers[typeof(T)] = (writer, value) =>
        {
            if (isWanted(writer, (T)value))
                write(writer.Put(tag), (T)value);
            else
                earlier(writer, value);
        };
        readers.Add(tag, reader => read(reader));
        return this;
    }
}
